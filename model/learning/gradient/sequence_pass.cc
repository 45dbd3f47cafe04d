#include "model/learning/gradient/sequence_pass.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {

SequencePass::SequencePass(NetworkConfig circuit, const Weights& weights, Gradients gradients,
                           int threads)
    : circuit_(std::move(circuit)), gradients_(gradients), threads_(threads) {
  const auto shape_of = [](const Eigen::MatrixXf& matrix) {
    return std::pair(matrix.rows(), matrix.cols());
  };
  if (!circuit_.has_sequences ||
      !std::ranges::equal(weights, zero_weights(circuit_), {}, shape_of, shape_of)) {
    throw Error("the parameters do not have the shapes of this network of sequences");
  }
  layers_ = layer_weights(circuit_, weights, gradients);
}

SequenceSimulator::Samples SequencePass::group(std::size_t index) const {
  return std::span(samples_).subspan(
      index * kLanes, std::min<std::size_t>(kLanes, samples_.size() - (index * kLanes)));
}

template <typename Visit>
void SequencePass::for_each_value(std::size_t index, std::size_t step, std::size_t units,
                                  Visit visit) const {
  for (std::size_t lane = 0; lane < group(index).size(); ++lane) {
    const std::size_t first = ((((index * kLanes) + lane) * steps_) + step) * units;
    for (std::size_t unit = 0; unit < units; ++unit) visit(first + unit, (unit * kLanes) + lane);
  }
}

void SequencePass::forward(std::span<const float> inputs, int samples,
                           std::span<const std::span<float>> v_mV) {
  const std::size_t size = inputs.size() / samples;
  steps_ = static_cast<int>(size / circuit_.inputs(0));
  samples_.clear();
  groups_.clear();
  for (; !inputs.empty(); inputs = inputs.subspan(size)) {
    if (samples_.size() % kLanes == 0) groups_.emplace_back(circuit_);
    samples_.emplace_back(inputs.begin(), inputs.first(size).end());
  }
  parallel_for(static_cast<int>(groups_.size()), threads_, [&](int index, int /*worker*/) {
    SequenceSimulator& simulator = groups_[index];
    simulator.start(layers_, group(index), gradients_ != Gradients::kNone);
    for (int step = 0; simulator.step(); ++step) {
      for (int layer = 0; layer < std::ssize(layers_); ++layer) {
        const std::span<const float> row = simulator.layer(layer).v_mV(step);
        for_each_value(
            index, step, simulator.layer(layer).shape().neurons(),
            [&](std::size_t in_array, std::size_t in_row) { v_mV[layer][in_array] = row[in_row]; });
      }
    }
  });
  for (const std::span<const float> own : v_mV) {
    if (std::ranges::all_of(own, [](float mV) { return std::isfinite(mV); })) continue;
    throw Error("the voltages overflowed; a parameter is too large, or is not a number");
  }
}

void SequencePass::go_back(std::size_t index, std::span<const std::span<const float>> by_v,
                           std::span<float> by_inputs) {
  std::vector<LaneArray> rows;
  std::vector<const float*> given;
  for (int layer = 0; layer < std::ssize(layers_); ++layer) {
    const float* row = rows.emplace_back(circuit_.neurons(layer)).row().data();
    given.push_back(by_v[layer].empty() ? nullptr : row);
  }
  const std::size_t inputs = circuit_.inputs(0);
  groups_[index].start_back();
  for (int step = steps_; step-- > 0;) {
    for (std::size_t layer = 0; layer < rows.size(); ++layer) {
      if (given[layer] == nullptr) continue;
      for_each_value(index, step, rows[layer].units(),
                     [&](std::size_t in_array, std::size_t in_row) {
                       rows[layer].row()[in_row] = by_v[layer][in_array];
                     });
    }
    const float* by_rows = groups_[index].step_back(step, given, nullptr);
    if (by_inputs.empty()) continue;
    for_each_value(index, step, inputs, [&](std::size_t in_array, std::size_t in_row) {
      const float input = group(index)[in_row % kLanes][(step * inputs) + (in_row / kLanes)];
      by_inputs[in_array] = std::abs(input) <= 1 ? by_rows[in_row] : 0;
    });
  }
}

Weights SequencePass::backward(std::span<const std::span<const float>> by_v,
                               std::span<float> by_inputs) {
  if (gradients_ == Gradients::kNone ||
      (gradients_ == Gradients::kByWeights && !by_inputs.empty())) {
    throw Error("the forward pass kept no tape for that gradient");
  }
  std::vector<Weights> by_group(groups_.size());
  parallel_for(static_cast<int>(groups_.size()), threads_, [&](int index, int /*worker*/) {
    go_back(index, by_v, by_inputs);
    groups_[index].collect(by_group[index]);
  });
  Weights gradient = zero_weights(circuit_);
  for (const Weights& part : by_group) {
    for (std::size_t matrix = 0; matrix < part.size(); ++matrix) gradient[matrix] += part[matrix];
  }
  return gradient;
}

}  // namespace neuristor
