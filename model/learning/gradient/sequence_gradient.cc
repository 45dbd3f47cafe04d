#include "model/learning/gradient/sequence_gradient.h"

#include <algorithm>
#include <numeric>

#include "model/backend/lanes/unit_lanes.h"
#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {
namespace {

// A group takes as long as its longest sample, so those of a like length go together.
Batch longest_first(Batch batch) {
  std::vector<std::size_t> order(batch.labels.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t sample) {
    return std::pair(-std::ssize(batch.inputs[sample]), sample);
  });
  Batch sorted;
  sorted.chips = std::move(batch.chips);
  for (const std::size_t sample : order) {
    sorted.inputs.push_back(std::move(batch.inputs[sample]));
    sorted.labels.push_back(batch.labels[sample]);
    if (!batch.step_labels.empty())
      sorted.step_labels.push_back(std::move(batch.step_labels[sample]));
  }
  return sorted;
}

SequenceSimulator::Samples group_of(const Batch& batch, std::size_t first) {
  return std::span(batch.inputs)
      .subspan(first, std::min<std::size_t>(kLanes, batch.inputs.size() - first));
}

// Each lane's cross-entropy, with a weight of its own.
class WeightedEntropy {
 public:
  WeightedEntropy(int classes, double logit_per_mV)
      : logit_per_mV_(static_cast<float>(logit_per_mV)),
        one_hot_(classes),
        losses_(1),
        by_v_(classes) {}

  // Sets by_v() to the derivative of what it returns. A lane with kNoLabel counts for nothing.
  double of(std::span<const float> v_mV, const std::array<int, kLanes>& labels, UnitLanes weights) {
    one_hot_.fill(0);
    losses_.fill(0);
    for (int lane = 0; lane < kLanes; ++lane) {
      if (labels[lane] == kNoLabel) {
        weights[lane] = 0;
      } else {
        one_hot_.at(labels[lane], lane) = 1;
      }
    }
    add_cross_entropy(v_mV, one_hot_, logit_per_mV_, losses_.row(), by_v_.row());
    for (int output = 0; output < by_v_.units(); ++output) unit(by_v_.row(), output) *= weights;
    return (unit(losses_.row(), 0) * weights).cast<double>().sum();
  }

  [[nodiscard]] std::span<const float> by_v() const { return by_v_.row(); }

 private:
  float logit_per_mV_;
  LaneArray one_hot_;
  LaneArray losses_;
  LaneArray by_v_;
};

// What a step counts for in each lane's mean.
UnitLanes shares_at(const SequenceSimulator& simulator, int step) {
  return UnitLanes::NullaryExpr([&](Eigen::Index lane) {
    const int steps = simulator.steps(static_cast<int>(lane));
    return step < steps ? 1 / static_cast<float>(steps) : 0;
  });
}

LaneArray mean_outputs(const SequenceSimulator& simulator, int classes) {
  LaneArray mean_mV(classes);
  for (int step = 0; step < simulator.steps(); ++step) {
    const UnitLanes shares = shares_at(simulator, step);
    for (int output = 0; output < classes; ++output)
      unit(mean_mV.row(), output) += shares * unit(simulator.outputs_mV(step), output);
  }
  return mean_mV;
}

}  // namespace

SequenceGradient::SequenceGradient(NetworkConfig circuit, const LossSettings& loss, int threads,
                                   const Communicator& communicator, std::optional<CoreWords> words)
    : circuit_(std::move(circuit)),
      loss_(loss),
      communicator_(communicator),
      words_(words),
      workers_(threads) {}

void SequenceGradient::check_memory(const NetworkConfig& circuit, int steps) {
  constexpr std::size_t kLimitMiB = 4096;
  const std::size_t bytes = SequenceSimulator::tape_bytes(circuit, steps);
  if (bytes >> 20 > kLimitMiB) {
    throw Error(
        "training through {} steps needs {} MiB a thread, and the limit is {}; lower "
        "network.layers, or {}",
        steps, bytes >> 20, kLimitMiB,
        circuit.has_sequences ? "set train.crop_steps" : "simulation.steps");
  }
}

SequenceSimulator& SequenceGradient::simulator_of(int worker) {
  std::optional<SequenceSimulator>& simulator = workers_[worker];
  return simulator ? *simulator : simulator.emplace(circuit_);
}

// The ADCs are calibrated on the batch's first group, so that training has no more to remember.
void SequenceGradient::add_rounding(const CoreWords& words, const Batch& batch) {
  const ConverterSettings& converters = words.converters;
  for (LayerWeights& layer : layers_) layer.tile_rows = words.tile_rows;
  const std::vector<float> peaks = simulator_of(0).block_peaks(layers_, group_of(batch, 0));
  const float leak_step = std::ldexp(1.0F, -words.formats.coefficient_bits);
  for (int index = 0; LayerWeights& layer : layers_) {
    const double range = peaks[index] * converters.adc_range;
    layer.rounding = {
        .row_step = static_cast<float>(Converter{converters.dac_bits, converters.dac_range}.step()),
        .block_step = static_cast<float>(Converter{converters.adc_bits, range}.step()),
        .block_limit = static_cast<float>(range)};
    if (circuit_.model_of(index++) == "mif") {
      layer.rounding.current_step_uA = static_cast<float>(
          std::ldexp(1 / circuit_.neuron_step().mV_per_uA, -words.formats.current_frac_bits));
    }
    for (Eigen::ArrayXf* leaks : {&layer.constants.rise_leak, &layer.constants.current_leak}) {
      *leaks = (*leaks / leak_step).round() * leak_step;
    }
  }
}

void SequenceGradient::differentiate(SequenceSimulator& simulator, const Batch& batch, int first,
                                     GroupGradient& result) const {
  const SequenceSimulator::Samples samples = group_of(batch, first);
  if (!batch.chips.empty()) simulator.vary({circuit_, batch.chips[first / kLanes]});
  simulator.start(layers_, samples, true);
  while (simulator.step()) {
  }

  const int classes = circuit_.classes();
  WeightedEntropy entropy(classes, loss_.logit_per_mV);
  std::array<int, kLanes> labels{};
  labels.fill(kNoLabel);
  std::copy_n(&batch.labels[first], samples.size(), labels.begin());
  result.loss = loss_.is_by_sample
                    ? entropy.of(mean_outputs(simulator, classes).row(), labels, UnitLanes::Ones())
                    : 0;

  const auto floor_weight =
      static_cast<float>(loss_.floor_penalty / std::max(1, circuit_.total_neurons() - classes));
  LaneFloor floor{.floor_mV = static_cast<float>(loss_.floor_mV)};
  LaneArray share_of_mean(classes);
  std::vector<const float*> by_v(layers_.size());
  by_v.back() = loss_.is_by_sample ? share_of_mean.row().data() : entropy.by_v().data();
  simulator.start_back();
  for (int step = simulator.steps(); step-- > 0;) {
    const UnitLanes shares = shares_at(simulator, step);
    if (loss_.is_by_sample) {
      for (int output = 0; output < classes; ++output)
        unit(share_of_mean.row(), output) = shares * unit(entropy.by_v(), output);
    } else {
      for (int lane = 0; !batch.step_labels.empty() && lane < kLanes; ++lane) {
        labels[lane] =
            step < simulator.steps(lane) ? batch.step_labels[first + lane][step] : kNoLabel;
      }
      result.loss += entropy.of(simulator.outputs_mV(step), labels, shares);
    }
    UnitLanes::Map(floor.weights.data()) = floor_weight * shares;
    simulator.step_back(step, by_v, &floor);
  }
  result.loss += std::accumulate(floor.loss.begin(), floor.loss.end(), 0.0);
  simulator.collect(result.by_weights);
}

double SequenceGradient::compute(const Weights& weights, Batch batch, Weights& gradient) {
  batch = longest_first(std::move(batch));
  const auto samples = static_cast<int>(batch.labels.size());
  layers_ = layer_weights(circuit_, weights, Gradients::kByWeights);
  if (words_) add_rounding(*words_, batch);
  groups_.resize(parts_of(samples, kLanes));
  const std::vector<int> own = communicator_.own_parts(static_cast<int>(groups_.size()));
  parallel_for(static_cast<int>(own.size()), static_cast<int>(workers_.size()),
               [&](int task, int worker) {
                 differentiate(simulator_of(worker), batch, own[task] * kLanes, groups_[own[task]]);
               });
  if (communicator_.size() > 1) exchange_groups(groups_, weights.size(), communicator_);

  gradient.resize(weights.size());
  for (std::size_t index = 0; index < weights.size(); ++index) {
    gradient[index].setZero(weights[index].rows(), weights[index].cols());
    for (const GroupGradient& group : groups_) gradient[index] += group.by_weights[index];
    gradient[index] /= static_cast<float>(samples);
  }
  double loss = 0;
  for (const GroupGradient& group : groups_) loss += group.loss;
  return loss / samples;
}

}  // namespace neuristor
