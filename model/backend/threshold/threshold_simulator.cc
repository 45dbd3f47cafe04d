#include "model/backend/threshold/threshold_simulator.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"

namespace neuristor {
namespace {

class ThresholdKernel final : public Kernel {
 public:
  explicit ThresholdKernel(ThresholdNetwork network) : network_(std::move(network)) {}

  [[nodiscard]] EngineFactory engines(const Weights& weights,
                                      const MappedNetwork* chip) const override {
    std::vector<AnalogWeights> layers;
    layers.reserve(weights.size());
    for (std::size_t index = 0; index < weights.size(); ++index) {
      layers.push_back(chip == nullptr
                           ? AnalogWeights(weights[index])
                           : AnalogWeights(chip->layers[index].tiles,
                                           chip->layers[index].row_mV_per_input, chip->noise));
    }
    return {[this, layers] { return std::make_unique<ThresholdSimulator>(network_, layers); }};
  }

 private:
  ThresholdNetwork network_;
};

}  // namespace

ThresholdSimulator::ThresholdSimulator(const ThresholdNetwork& network,
                                       std::span<const AnalogWeights> weights)
    : steps_(network.config.steps),
      first_vote_step_(network.config.first_vote_step()),
      frac_bits_(network.frac_bits),
      classifiers_(network.tables.begin(), network.tables.end()),
      scores_(network.config.settings.classes) {
  for (int layer = 0; layer < std::ssize(weights); ++layer) {
    layers_.emplace_back(network.config, layer, weights[layer], frac_bits_);
  }
}

Eigen::MatrixXd ThresholdSimulator::run(const Dataset& samples, int first, int /*count*/,
                                        const Observer& observer) {
  decide(samples.spikes(first),
         [&](int layer, int step, const LayerActivity& activity, LocalClassifier& /*classifier*/) {
           if (observer.on_read) {
             for (const SparseVector& rows : activity.rows) observer.on_read(layer, rows);
           }
           observer.show(layer, step, [&](int neuron) {
             const float u = activity.membrane[neuron];
             return NeuronState{{std::ldexp(u, -frac_bits_)}, u > 0};
           });
           return std::span<const int>();
         });
  return Eigen::VectorX<Word>::Map(scores_.data(), std::ssize(scores_)).cast<double>();
}

// No layer depends on a later one, so each takes many steps in a row, with its weights in cache.
Decision ThresholdSimulator::decide(const SpikeTrain& recording, const OnStep& on_step) {
  constexpr int kStepsInARow = 128;
  std::ranges::fill(scores_, 0);
  for (ThresholdLayer& layer : layers_) layer.start_sample();
  for (int first = 0; first < steps_; first += kStepsInARow) {
    SpikeTrain inputs;
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      SpikeTrain outputs;
      LocalClassifier& classifier = classifiers_[layer];
      for (int step = first; step < std::min(first + kStepsInARow, steps_); ++step) {
        const LayerActivity& activity =
            layers_[layer].step(layer == 0 ? recording.at(step) : inputs.at(step - first));
        if (!std::isfinite(
                Eigen::ArrayXf::Map(activity.membrane.data(), std::ssize(activity.membrane))
                    .sum())) {
          throw Error("the membranes overflowed; lower learn.learning_rate");
        }
        classifier.see(activity.membrane);
        if (layer + 1 < std::ssize(layers_)) {
          outputs.add_bin(list_spikes(classifier.spikes()));
        } else if (step >= first_vote_step_) {
          std::ranges::transform(scores_, classifier.votes(), scores_.begin(), std::plus());
        }
        layers_[layer].note_writes(on_step(layer, step, activity, classifier));
      }
      inputs = std::move(outputs);
    }
  }
  return decision_of(scores_);
}

std::span<const SpikeCount> ThresholdSimulator::list_spikes(std::span<const std::int16_t> fired) {
  spikes_.resize(std::max(spikes_.size(), fired.size()));
  std::size_t count = 0;
  for (int neuron = 0; const std::int16_t spike : fired) {
    spikes_[count] = {neuron++, 1};
    count += spike;
  }
  return std::span(spikes_).first(count);
}

std::shared_ptr<const Kernel> threshold_kernel(ThresholdNetwork network) {
  return std::make_shared<ThresholdKernel>(std::move(network));
}

}  // namespace neuristor
