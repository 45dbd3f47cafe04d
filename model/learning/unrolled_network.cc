#include "neuristor/learning/unrolled_network.h"

#include <algorithm>

#include "neuristor/network/simulator.h"
#include "neuristor/simd/lane_products.h"

namespace neuristor {
namespace {

// Weight gradients are added up this many steps at a time, while those voltages are in cache.
constexpr int kChunkSteps = 16;

int derivative_rows(const Circuit& circuit, int layer) {
  return circuit.steps * (layer == 0 && !circuit.has_frames ? 1 : MifLayer::kTapeRowsPerStep);
}

}  // namespace

UnrolledNetwork::UnrolledNetwork(const Circuit& circuit, const LossSettings& loss)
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
  const MifStep step = circuit.neuron_step();
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    const int neurons = circuit.neurons(layer);
    layers_.push_back({
        .neurons = MifLayer(step, neurons),
        .drive = LaneArray(neurons),
        .v_mV = LaneArray(neurons, circuit.steps),
        .derivatives = LaneArray(neurons, derivative_rows(circuit, layer)),
        .v_gradient = LaneArray(neurons),
        .drive_gradient = LaneArray(neurons, layer == 0 ? circuit.frames() : kChunkSteps),
        .weight_gradient = LaneArray(circuit.inputs(layer), layer == 0 ? 0 : neurons),
        .transposed_weights = {},
    });
  }
  if (circuit.has_frames) synapses_.emplace(circuit.synapse_step(), circuit.neurons(0));
}

std::size_t UnrolledNetwork::memory_bytes(const Circuit& circuit) {
  std::size_t floats = LaneArray::row_size_for(circuit.neurons(0)) * circuit.frames();
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    const int neurons = circuit.neurons(layer);
    floats += LaneArray::row_size_for(neurons) * (circuit.steps + derivative_rows(circuit, layer));
    if (layer > 0) floats += LaneArray::row_size_for(circuit.inputs(layer)) * neurons;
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
    layer.neurons.reset();
    layer.drive_gradient.fill(0);
    layer.weight_gradient.fill(0);
    if (index > 0) layer.transposed_weights = weights[index].transpose();
  }
  run_forwards(weights, samples);
  run_backwards();
  collect(static_cast<int>(samples.size()), result);
}

void UnrolledNetwork::run_forwards(const Weights& weights,
                                   std::span<const std::vector<float>> samples) {
  Layer& first = layers_[0];
  if (synapses_) synapses_->reset();
  for (int step = 0; step < circuit_.steps; ++step) {
    if (circuit_.starts_frame(step)) {
      place_in_lanes(samples, inputs_, step / circuit_.inject_every_steps);
      multiply_lanes(view(weights[0]), inputs_.row(), first.drive.row());
      if (synapses_) synapses_->inject(first.drive.row());
    }
    if (synapses_) {
      first.neurons.step_with_tape({synapses_->step(), static_cast<float>(circuit_.input_uA)},
                                   first.v_mV.row(step), first.derivatives, step);
    } else {
      first.neurons.step_with_tangent({first.drive.row(), input_waveform_uA_[step]},
                                      first.v_mV.row(step), first.derivatives.row(step));
    }
    for (std::size_t index = 1; index < layers_.size(); ++index) {
      Layer& layer = layers_[index];
      multiply_lanes(view(weights[index]), layers_[index - 1].v_mV.row(step), layer.drive.row());
      layer.neurons.step_with_tape({layer.drive.row(), coupling_mS_}, layer.v_mV.row(step),
                                   layer.derivatives, step);
    }
  }
}

void UnrolledNetwork::run_backwards() {
  Layer& first = layers_.front();
  Layer& last = layers_.back();
  if (synapses_) synapses_->reset();
  for (int step = circuit_.steps - 1; step >= 0; --step) {
    last.v_mV.prefetch(step - 1);
    add_cross_entropy(last.v_mV.row(step), one_hot_, logit_per_mV_, loss_.row(),
                      last.v_gradient.row());
    for (int index = static_cast<int>(layers_.size()) - 1; index > 0; --index) {
      step_back(index, step);
    }
    if (synapses_) {
      step_back_to_frames(step);
    } else {
      add_products(first.v_gradient.row(), first.derivatives.row(step), first.drive_gradient.row());
    }
  }
}

// The synapse is a linear filter that does not change with time, so its adjoint is the same filter,
// fed with the derivatives by its output from the last step to the first.
void UnrolledNetwork::step_back_to_frames(int step) {
  Layer& first = layers_[0];
  const std::span<float> by_current = first.drive.row();  // The forward pass is done with it.
  first.neurons.step_back(first.derivatives, step, static_cast<float>(circuit_.input_uA),
                          first.v_gradient.row(), by_current);
  synapses_->inject(by_current);
  const std::span<const float> by_injection = synapses_->step();
  if (circuit_.starts_frame(step)) {
    std::ranges::copy(by_injection,
                      first.drive_gradient.row(step / circuit_.inject_every_steps).begin());
  }
}

// From this layer's v_gradient to that of the layer before it.
void UnrolledNetwork::step_back(int index, int step) {
  Layer& layer = layers_[index];
  Layer& before = layers_[index - 1];
  const std::span<float> drive_gradient = layer.drive_gradient.row(step % kChunkSteps);
  layer.neurons.step_back(layer.derivatives, step, coupling_mS_, layer.v_gradient.row(),
                          drive_gradient);
  // The first layer's tangents are needed next, and have long left the cache.
  const std::span<const float> upcoming =
      index == 1 && !synapses_ ? before.derivatives.row(step) : drive_gradient;
  multiply_lanes(view(layer.transposed_weights), drive_gradient, before.v_gradient.row(), upcoming);
  floor_.neurons = before.v_mV.units();
  add_floor_penalty(before.v_mV.row(step), floor_, loss_.row(), before.v_gradient.row());
  if (step % kChunkSteps == 0) {
    add_outer_products({layer.drive_gradient, 0}, {before.v_mV, step},
                       std::min(kChunkSteps, circuit_.steps - step), layer.weight_gradient);
  }
}

// Lanes without a sample have computed something too. They are left out here.
void UnrolledNetwork::collect(int samples, GroupGradient& result) const {
  const auto used_lanes = [&](const LaneArray& array, int row = 0) {
    return Eigen::Map<const Eigen::MatrixXf>(array.row(row).data(), kLanes, array.units())
        .topRows(samples);
  };
  result.loss = used_lanes(loss_).cast<double>().sum();
  const Eigen::Index frames = circuit_.frames();
  result.by_first_drive.resize(circuit_.neurons(0), samples * frames);
  for (int frame = 0; frame < frames; ++frame) {
    result.by_first_drive(Eigen::all, Eigen::seqN(frame, samples, frames)) =
        used_lanes(layers_[0].drive_gradient, frame).transpose();
  }
  result.by_weights.resize(layers_.size());
  for (std::size_t index = 1; index < layers_.size(); ++index) {
    const Layer& layer = layers_[index];
    Eigen::MatrixXf& gradient = result.by_weights[index];
    gradient.setZero(layer.drive.units(), layer.weight_gradient.units());
    for (int neuron = 0; neuron < gradient.rows(); ++neuron) {
      for (int lane = 0; lane < samples; ++lane) {
        gradient.row(neuron) += used_lanes(layer.weight_gradient, neuron).row(lane);
      }
    }
  }
}

}  // namespace neuristor
