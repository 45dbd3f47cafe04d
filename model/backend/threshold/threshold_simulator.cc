#include "model/backend/threshold/threshold_simulator.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {

ThresholdSimulator::ThresholdSimulator(const ThresholdConfig& circuit, const Rule& rule,
                                       const MakeLayer& make_layer)
    : steps_(circuit.steps), rule_(rule), votes_(rule.registers.last_class + 1) {
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    layers_.push_back(make_layer(layer));
    readouts_.emplace_back(rule.tables[layer].readout.transpose().cast<std::int16_t>());
  }
}

// No layer depends on a later one, so each takes many steps in a row, with its weights in cache.
Decision ThresholdSimulator::decide(const SpikeTrain& recording, const Observer& observer) {
  constexpr int kStepsInARow = 128;
  scores_.setZero(votes_.size());
  for (const std::unique_ptr<ThresholdLayer>& layer : layers_) layer->start_sample();
  for (int first = 0; first < steps_; first += kStepsInARow) {
    SpikeTrain inputs;
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      SpikeTrain outputs;
      for (int step = first; step < std::min(first + kStepsInARow, steps_); ++step) {
        const LayerActivity& activity =
            layers_[layer]->step(layer == 0 ? recording.at(step) : inputs.at(step - first));
        find_spikes(activity.membrane);
        if (!is_last(layer)) outputs.add_bin(list_spikes());
        if (step >= rule_.registers.first_vote_step) vote(layer, activity, observer);
      }
      inputs = std::move(outputs);
    }
  }
  Decision decision;
  decision.score = scores_.maxCoeff(&decision.class_index);
  return decision;
}

void ThresholdSimulator::vote(int layer, const LayerActivity& activity, const Observer& observer) {
  if (!is_last(layer) && !observer) return;
  for (Eigen::Index index = 0; index < votes_.size(); ++index) {
    votes_[index] =
        std::inner_product(fired_.begin(), fired_.end(), &readouts_[layer](0, index), 0);
  }
  if (is_last(layer)) scores_ += votes_;
  if (observer) observer(layer, activity, {votes_.data(), static_cast<std::size_t>(votes_.size())});
}

void ThresholdSimulator::find_spikes(std::span<const float> membrane) {
  if (!std::isfinite(Eigen::ArrayXf::Map(membrane.data(), std::ssize(membrane)).sum())) {
    throw Error("the membranes overflowed; lower learn.learning_rate");
  }
  fired_.resize(membrane.size());
  std::ranges::transform(membrane, fired_.begin(), [](float u) { return u > 0; });
}

std::span<const SpikeCount> ThresholdSimulator::list_spikes() {
  spikes_.resize(std::max(spikes_.size(), fired_.size()));
  std::size_t count = 0;
  for (int neuron = 0; const std::int16_t fired : fired_) {
    spikes_[count] = {neuron++, 1};
    count += fired;
  }
  return std::span(spikes_).first(count);
}

ThresholdSimulator::MakeLayer float_layers(const ThresholdConfig& circuit, const Weights& weights,
                                           const WordLengths& formats) {
  static const Eigen::MatrixXf kNoVariance;
  return [&](int layer) {
    return float_threshold_layer(circuit, layer, {.matrix = {weights[layer], kNoVariance}},
                                 formats);
  };
}

ThresholdSimulator::MakeLayer crossbar_layers(const ThresholdConfig& circuit,
                                              std::vector<const TiledMatrix*> tiles,
                                              NoiseSource noise, const WordLengths& formats) {
  return [&, noise, tiles = std::move(tiles)](int layer) {
    const TiledMatrix& held = *tiles[layer];
    return float_threshold_layer(
        circuit, layer, {{held.transfer_uS, held.read_variance_uS2}, 1 / held.uS_per_weight, noise},
        formats);
  };
}

ThresholdSimulator::MakeLayer fixed_layers(const ThresholdConfig& circuit,
                                           const CoreProgram& program) {
  return [&](int layer) { return fixed_threshold_layer(circuit, layer, program); };
}

ThresholdResult classify(const ThresholdConfig& circuit, const Rule& rule,
                         const ThresholdSimulator::MakeLayer& make_layer,
                         const EventSet& recordings, int threads, const Progress& progress) {
  ThresholdResult result{.decisions = std::vector<Decision>(recordings.size()),
                         .ranges = std::vector<SignalRanges>(circuit.layers.size())};
  std::vector<std::optional<ThresholdSimulator>> simulators(threads);
  std::mutex progress_mutex;
  std::int64_t done = 0;
  parallel_for(recordings.size(), threads, [&](int sample, int worker) {
    std::optional<ThresholdSimulator>& simulator = simulators[worker];
    if (!simulator) simulator.emplace(circuit, rule, make_layer);
    result.decisions[sample] = simulator->decide(recordings.spikes(sample));
    const std::scoped_lock lock(progress_mutex);
    progress(++done, recordings.size());
  });
  for (const std::optional<ThresholdSimulator>& simulator : simulators) {
    for (int layer = 0; simulator && layer < circuit.layer_count(); ++layer) {
      result.ranges[layer].merge(simulator->ranges(layer));
    }
  }
  return result;
}

}  // namespace neuristor
