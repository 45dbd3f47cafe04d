#include "model/learning/gradient/unrolled_network.h"

#include <algorithm>
#include <numeric>

#include "model/backend/lanes/pooling.h"
#include "model/backend/lanes/simulator.h"
#include "model/simd/lane_products.h"

namespace neuristor {
namespace {

// Weight gradients are added up this many steps at a time, while those voltages are in cache.
constexpr int kChunkSteps = 16;
static_assert(kChunkSteps % kProductRows == 0);

int derivative_rows(const NetworkConfig& circuit, int layer) {
  if (layer == 0 && !circuit.has_frames) return circuit.steps;
  return circuit.steps * circuit.make_neurons(layer, 1)->tape_rows_per_step();
}

// A convolution sums its weight gradient over positions instead, step by step.
int drive_gradient_rows(const NetworkConfig& circuit, int layer, const LayerShape& shape) {
  if (layer == 0) return circuit.frames();
  return shape.is_dense() ? kChunkSteps : kProductRows;
}

}  // namespace

UnrolledNetwork::UnrolledNetwork(const NetworkConfig& circuit, const LossSettings& loss)
    : circuit_(circuit),
      coupling_mS_(static_cast<float>(circuit.coupling_mS)),
      input_waveform_uA_(circuit.input_waveform_uA()),
      logit_per_mV_(static_cast<float>(loss.logit_per_mV)),
      floor_{.floor_mV = static_cast<float>(loss.floor_mV),
             .weight = static_cast<float>(
                 loss.floor_penalty / std::max(1, circuit.total_neurons() - circuit.classes()))},
      inputs_(circuit.inputs(0)),
      one_hot_(circuit.classes()),
      loss_(1) {
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    const int neurons = shape.neurons();
    const int pooled = shape.pool > 1 ? shape.outputs() : 0;
    layers_.push_back({
        .product = LayerProduct(shape),
        .neurons = circuit.make_neurons(layer, neurons),
        .drive = LaneArray(neurons, kProductRows),
        .v_mV = LaneArray(neurons, circuit.steps),
        .pooled_mV = LaneArray(pooled, circuit.steps),
        .derivatives = LaneArray(neurons, derivative_rows(circuit, layer)),
        .v_gradient = LaneArray(neurons, kProductRows),
        .pooled_gradient = LaneArray(pooled, kProductRows),
        .drive_gradient = LaneArray(neurons, drive_gradient_rows(circuit, layer, shape)),
        .weight_gradient =
            LaneArray(shape.rows(), layer == 0 && shape.is_dense() ? 0 : shape.columns),
        .transposed_weights = {},
    });
    ++layer;
  }
  if (circuit.has_frames) synapses_.emplace(circuit.synapse_step(), circuit.neurons(0));
}

std::size_t UnrolledNetwork::memory_bytes(const NetworkConfig& circuit) {
  std::size_t floats = LaneArray::row_size_for(circuit.neurons(0)) * circuit.frames();
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    floats += LaneArray::row_size_for(shape.neurons()) *
              (circuit.steps + derivative_rows(circuit, layer));
    if (shape.pool > 1) floats += LaneArray::row_size_for(shape.outputs()) * circuit.steps;
    if (layer++ > 0) floats += LaneArray::row_size_for(shape.rows()) * shape.columns;
  }
  return floats * sizeof(float);
}

void UnrolledNetwork::differentiate(const Weights& weights,
                                    std::span<const std::vector<float>> samples,
                                    std::span<const int> labels, GroupGradient& result) {
  one_hot_.fill(0);
  for (int lane = 0; lane < std::ssize(labels); ++lane) one_hot_.at(labels[lane], lane) = 1;
  loss_.fill(0);
  for (std::size_t index = 0; index < layers_.size(); ++index) {
    Layer& layer = layers_[index];
    layer.neurons->restart();
    layer.drive_gradient.fill(0);
    layer.weight_gradient.fill(0);
    if (index > 0) layer.transposed_weights = weights[index].transpose();
  }
  run_forwards(weights, samples);
  run_backwards();
  if (!circuit_.is_dense()) add_first_kernel_gradient(samples);
  collect(static_cast<int>(samples.size()), result);
}

UnrolledNetwork::Steps UnrolledNetwork::steps_from(int first) const {
  return {first, std::min(kProductRows, circuit_.steps - first)};
}

void UnrolledNetwork::run_forwards(const Weights& weights,
                                   std::span<const std::vector<float>> samples) {
  if (synapses_) synapses_->reset();
  for (int first = 0; first < circuit_.steps; first += kProductRows) {
    const Steps steps = steps_from(first);
    for (int step = first; step < first + steps.count; ++step)
      step_first_layer(weights[0], samples, step);
    for (int index = 1; index < std::ssize(layers_); ++index)
      step_layer(index, weights[index], steps);
  }
}

void UnrolledNetwork::step_first_layer(const Eigen::MatrixXf& weights,
                                       std::span<const std::vector<float>> samples, int step) {
  Layer& first = layers_[0];
  if (circuit_.starts_frame(step)) {
    place_in_lanes(samples, inputs_, step / circuit_.inject_every_steps);
    first.product.multiply(view(weights), inputs_.row(), first.drive.row());
    if (synapses_) synapses_->inject(first.drive.row());
  }
  if (synapses_) {
    first.neurons->step_with_tape({synapses_->step(), static_cast<float>(circuit_.input_uA)},
                                  first.v_mV.row(step), first.derivatives, step);
  } else {
    first.neurons->step_with_tangent({first.drive.row(), input_waveform_uA_[step]},
                                     first.v_mV.row(step), first.derivatives.row(step));
  }
}

void UnrolledNetwork::step_layer(int index, const Eigen::MatrixXf& weights, Steps steps) {
  Layer& layer = layers_[index];
  Layer& before = layers_[index - 1];
  for (int row = 0, step = steps.first; row < steps.count; ++row, ++step) {
    if (before.pools())
      pool_lanes(before.shape(), before.v_mV.row(step), before.pooled_mV.row(step));
    if (!layer.shape().is_dense())
      layer.product.multiply(view(weights), before.outputs().row(step), layer.drive.row(row));
  }
  if (const RowRange inputs{before.outputs(), steps.first}; layer.shape().is_dense()) {
    multiply_lanes(view(weights), inputs, steps.count, layer.drive, inputs);
  }
  for (int row = 0, step = steps.first; row < steps.count; ++row, ++step) {
    layer.neurons->step_with_tape({layer.drive.row(row), coupling_mS_}, layer.v_mV.row(step),
                                  layer.derivatives, step);
  }
}

void UnrolledNetwork::run_backwards() {
  Layer& first = layers_.front();
  Layer& last = layers_.back();
  if (synapses_) synapses_->reset();
  for (int block = (circuit_.steps - 1) / kProductRows; block >= 0; --block) {
    const Steps steps = steps_from(block * kProductRows);
    last.v_mV.prefetch(steps.first - kProductRows, kProductRows);
    for (const int step : steps.backwards()) {
      add_cross_entropy(last.v_mV.row(step), one_hot_, logit_per_mV_, loss_.row(),
                        last.v_gradient.row(step - steps.first));
    }
    for (int index = static_cast<int>(layers_.size()) - 1; index > 0; --index)
      step_back(index, steps);
    for (const int step : steps.backwards()) {
      if (synapses_) {
        step_back_to_frames(step);
      } else {
        add_products(first.v_gradient.row(step - steps.first), first.derivatives.row(step),
                     first.drive_gradient.row());
      }
    }
  }
}

// The synapse is a linear filter that does not change with time, so its adjoint is the same filter,
// fed with the derivatives by its output from the last step to the first.
void UnrolledNetwork::step_back_to_frames(int step) {
  Layer& first = layers_[0];
  const std::span<float> by_current = first.drive.row();  // The forward pass is done with it.
  first.neurons->step_back(first.derivatives, step, static_cast<float>(circuit_.input_uA),
                           first.v_gradient.row(step % kProductRows), by_current);
  synapses_->inject(by_current);
  const std::span<const float> by_injection = synapses_->step();
  if (circuit_.starts_frame(step)) {
    std::ranges::copy(by_injection,
                      first.drive_gradient.row(step / circuit_.inject_every_steps).begin());
  }
}

// From this layer's v_gradient to that of the layer before it.
void UnrolledNetwork::step_back(int index, Steps steps) {
  Layer& layer = layers_[index];
  Layer& before = layers_[index - 1];
  const bool is_dense = layer.shape().is_dense();
  const RowRange by_drive{layer.drive_gradient, is_dense ? steps.first % kChunkSteps : 0};
  LaneArray& by_input = before.pools() ? before.pooled_gradient : before.v_gradient;
  for (const int step : steps.backwards()) {
    const int row = step - steps.first;
    const std::span<float> drive_gradient = layer.drive_gradient.row(by_drive.first + row);
    layer.neurons->step_back(layer.derivatives, step, coupling_mS_, layer.v_gradient.row(row),
                             drive_gradient);
    if (is_dense) continue;
    layer.product.multiply_back(view(layer.transposed_weights), drive_gradient, by_input.row(row));
    layer.product.add_weight_gradient(drive_gradient, before.outputs().row(step),
                                      layer.weight_gradient);
  }
  if (is_dense) {
    // The first layer's tangents are needed next, and have long left the cache.
    multiply_lanes(view(layer.transposed_weights), by_drive, steps.count, by_input,
                   index == 1 && !synapses_ ? RowRange{before.derivatives, steps.first} : by_drive);
  }
  floor_.neurons = before.v_mV.units();
  for (const int step : steps.backwards()) {
    const std::span<float> v_gradient = before.v_gradient.row(step - steps.first);
    if (before.pools()) {
      pool_lanes_back(before.shape(), before.v_mV.row(step), before.pooled_mV.row(step),
                      by_input.row(step - steps.first), v_gradient);
    }
    add_floor_penalty(before.v_mV.row(step), floor_, loss_.row(), v_gradient);
  }
  if (is_dense && by_drive.first == 0) {
    add_outer_products(by_drive, {before.outputs(), steps.first},
                       std::min(kChunkSteps, circuit_.steps - steps.first), layer.weight_gradient);
  }
}

void UnrolledNetwork::add_first_kernel_gradient(std::span<const std::vector<float>> samples) {
  Layer& first = layers_[0];
  for (int frame = 0; frame < circuit_.frames(); ++frame) {
    place_in_lanes(samples, inputs_, frame);
    first.product.add_weight_gradient(first.drive_gradient.row(frame), inputs_.row(),
                                      first.weight_gradient);
  }
}

// Lanes without a sample have computed something too. They are left out here.
void UnrolledNetwork::collect(int samples, GroupGradient& result) const {
  const auto used_lanes = [&](const LaneArray& array, int row = 0) {
    return Eigen::Map<const Eigen::MatrixXf>(array.row(row).data(), kLanes, array.units())
        .topRows(samples);
  };
  result.loss = used_lanes(loss_).cast<double>().sum();
  const Eigen::Index frames = circuit_.is_dense() ? circuit_.frames() : 0;
  result.by_first_drive.resize(layers_[0].drive.units(), samples * frames);
  for (int frame = 0; frame < frames; ++frame) {
    const auto by_sample = used_lanes(layers_[0].drive_gradient, frame);
    for (Eigen::Index sample = 0; sample < by_sample.rows(); ++sample) {
      result.by_first_drive.col((sample * frames) + frame) = by_sample.row(sample).transpose();
    }
  }
  result.by_weights.resize(layers_.size());
  for (std::size_t index = circuit_.is_dense() ? 1 : 0; index < layers_.size(); ++index) {
    const Layer& layer = layers_[index];
    Eigen::MatrixXf& gradient = result.by_weights[index];
    gradient.resize(layer.shape().columns, layer.shape().rows());
    for (int column = 0; column < gradient.rows(); ++column) {
      const float* lanes = layer.weight_gradient.row(column).data();
      for (int row = 0; row < gradient.cols(); ++row, lanes += kLanes) {
        gradient(column, row) = std::accumulate(lanes, lanes + samples, 0.0F);
      }
    }
  }
}

}  // namespace neuristor
