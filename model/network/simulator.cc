#include "neuristor/network/simulator.h"

#include <algorithm>
#include <cmath>

#include "neuristor/base/error.h"
#include "neuristor/simd/lane_products.h"

namespace neuristor {

void place_in_lanes(std::span<const std::vector<float>> samples, LaneArray& lanes, int frame) {
  if (samples.size() < kLanes) lanes.fill(0);
  for (int lane = 0; lane < std::ssize(samples); ++lane) {
    const float* values = &samples[lane][static_cast<std::size_t>(frame) * lanes.units()];
    for (int unit = 0; unit < lanes.units(); ++unit) lanes.at(unit, lane) = values[unit];
  }
}

Simulator::Simulator(const Network& network)
    : network_(network),
      input_waveform_uA_(network.circuit.input_waveform_uA()),
      inputs_(network.circuit.inputs(0)),
      injected_(network.circuit.neurons(0)) {
  const MifStep step = network.circuit.neuron_step();
  for (int layer = 0; layer < network.circuit.layer_count(); ++layer) {
    const int neurons = network.circuit.neurons(layer);
    layers_.push_back({MifLayer(step, neurons), LaneArray(neurons), LaneArray(neurons)});
  }
  if (!network.read_variance.empty()) noisy_reads_.emplace(network);
  if (noisy_reads_ || network.circuit.has_frames) {
    synapses_.emplace(network.circuit.synapse_step(), network.circuit.neurons(0));
  }
}

void Simulator::start(std::span<const std::vector<float>> samples) {
  for (Layer& layer : layers_) layer.neurons.reset();
  steps_done_ = 0;
  if (noisy_reads_) noisy_reads_->start(samples);
  if (synapses_) synapses_->reset();
  if (network_.circuit.has_frames) {
    framed_samples_.assign(samples.begin(), samples.end());
    return;
  }
  place_in_lanes(samples, inputs_);
  // The synapses are linear and the input is static, so this product serves every step.
  multiply_lanes(view(network_.weights[0]), inputs_.row(), layers_[0].drive.row());
}

void Simulator::inject() {
  LaneArray& drive = layers_[0].drive;
  if (network_.circuit.has_frames) {
    place_in_lanes(framed_samples_, inputs_, steps_done_ / network_.circuit.inject_every_steps);
    multiply_lanes(view(network_.weights[0]), inputs_.row(), drive.row());
  }
  std::ranges::copy(drive.row(), injected_.row().begin());
  if (noisy_reads_) noisy_reads_->add(0, inputs_, injected_);
  synapses_->inject(injected_.row());
}

void Simulator::step_first_layer() {
  Layer& first = layers_[0];
  if (!synapses_) {
    first.neurons.step({first.drive.row(), input_waveform_uA_[steps_done_]}, first.v_mV.row());
    return;
  }
  if (steps_done_ % network_.circuit.inject_every_steps == 0) inject();
  first.neurons.step({synapses_->step(), static_cast<float>(network_.circuit.input_uA)},
                     first.v_mV.row());
}

bool Simulator::step() {
  if (steps_done_ == network_.circuit.steps) return false;
  step_first_layer();
  const auto coupling_mS = static_cast<float>(network_.circuit.coupling_mS);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    multiply_lanes(view(network_.weights[index]), v_mV(index - 1).row(), layer.drive.row());
    if (noisy_reads_) noisy_reads_->add(index, v_mV(index - 1), layer.drive);
    layer.neurons.step({layer.drive.row(), coupling_mS}, layer.v_mV.row());
  }
  ++steps_done_;
  return true;
}

std::vector<int> Simulator::classify(std::span<const std::vector<float>> samples) {
  using ByLane = Eigen::Array<float, kLanes, Eigen::Dynamic>;
  const LaneArray& output = layers_.back().v_mV;
  const Eigen::Map<const ByLane> v_mV(output.row().data(), kLanes, output.units());
  Eigen::ArrayXXd scores = Eigen::ArrayXXd::Zero(kLanes, output.units());
  for (start(samples); step();) scores += v_mV.cast<double>();
  if (!scores.allFinite()) {
    throw Error("the output voltages overflowed; the weights or the gains are too large");
  }
  std::vector<int> classes(samples.size());
  for (int lane = 0; lane < std::ssize(samples); ++lane) scores.row(lane).maxCoeff(&classes[lane]);
  return classes;
}

}  // namespace neuristor
