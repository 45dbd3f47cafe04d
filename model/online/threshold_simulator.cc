#include "neuristor/online/threshold_simulator.h"

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/parallel.h"

namespace neuristor {

ThresholdSimulator::ThresholdSimulator(const ThresholdCircuit& circuit, const Rule& rule,
                                       const MakeLayer& make_layer)
    : steps_(circuit.steps), rule_(rule) {
  for (int layer = 0; layer < circuit.layer_count(); ++layer) layers_.push_back(make_layer(layer));
}

Decision ThresholdSimulator::decide(const SpikeTrain& recording, const Observer& observer) {
  using Votes = Eigen::Matrix<Word, Eigen::Dynamic, 1>;
  Votes votes(rule_.registers.last_class + 1);
  Votes scores = Votes::Zero(votes.size());
  for (const std::unique_ptr<ThresholdLayer>& layer : layers_) layer->start_sample();
  for (int step = 0; step < steps_; ++step) {
    for (int layer = 0; layer < std::ssize(layers_); ++layer) {
      const LayerActivity& activity =
          layers_[layer]->step(layer == 0 ? recording.at(step) : spikes_);
      find_spikes(activity.membrane);
      const bool is_last = layer + 1 == std::ssize(layers_);
      if (step < rule_.registers.first_vote_step || !(is_last || observer)) continue;

      votes.setZero();
      for (const SpikeCount spike : spikes_) {
        votes += rule_.tables[layer].readout.col(spike.input).cast<Word>();
      }
      if (is_last) scores += votes;
      if (observer)
        observer(layer, activity, {votes.data(), static_cast<std::size_t>(votes.size())});
    }
  }
  Decision decision;
  decision.score = scores.maxCoeff(&decision.class_index);
  return decision;
}

void ThresholdSimulator::find_spikes(std::span<const float> membrane) {
  if (!std::isfinite(Eigen::ArrayXf::Map(membrane.data(), std::ssize(membrane)).sum())) {
    throw Error("the membranes overflowed; lower learn.learning_rate");
  }
  spikes_.resize(membrane.size());
  std::size_t count = 0;
  for (int neuron = 0; neuron < std::ssize(membrane); ++neuron) {
    spikes_[count] = {neuron, 1};
    count += membrane[neuron] > 0 ? 1 : 0;
  }
  spikes_.resize(count);
}

ThresholdSimulator::MakeLayer float_layers(const ThresholdCircuit& circuit, const Weights& weights,
                                           const Formats& formats) {
  static const Eigen::MatrixXf kNoVariance;
  return [&](int layer) {
    return float_threshold_layer(circuit, layer, {.matrix = {weights[layer], kNoVariance}},
                                 formats);
  };
}

ThresholdSimulator::MakeLayer crossbar_layers(const ThresholdCircuit& circuit,
                                              std::vector<const TiledMatrix*> tiles,
                                              NoiseSource noise, const Formats& formats) {
  return [&, noise, tiles = std::move(tiles)](int layer) {
    const TiledMatrix& held = *tiles[layer];
    return float_threshold_layer(
        circuit, layer, {{held.transfer_uS, held.read_variance_uS2}, 1 / held.uS_per_weight, noise},
        formats);
  };
}

ThresholdSimulator::MakeLayer fixed_layers(const ThresholdCircuit& circuit,
                                           const Program& program) {
  return [&](int layer) { return fixed_threshold_layer(circuit, layer, program); };
}

ThresholdResult classify(const ThresholdCircuit& circuit, const Rule& rule,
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
