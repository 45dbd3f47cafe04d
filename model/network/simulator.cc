#include "neuristor/network/simulator.h"

#include <cmath>

#include "neuristor/base/error.h"
#include "neuristor/simd/lane_products.h"

namespace neuristor {

void place_in_lanes(std::span<const std::vector<float>> samples, LaneArray& lanes) {
  if (samples.size() < kLanes) lanes.fill(0);
  for (int lane = 0; lane < std::ssize(samples); ++lane) {
    for (int unit = 0; unit < lanes.units(); ++unit) lanes.at(unit, lane) = samples[lane][unit];
  }
}

Simulator::Simulator(const Network& network)
    : network_(network),
      input_waveform_uA_(network.circuit.input_waveform_uA()),
      inputs_(network.circuit.inputs(0)) {
  const MifStep step = network.circuit.neuron_step();
  for (int layer = 0; layer < network.circuit.layer_count(); ++layer) {
    const int neurons = network.circuit.neurons(layer);
    layers_.push_back({MifLayer(step, neurons), LaneArray(neurons), LaneArray(neurons)});
  }
  if (!network.read_variance.empty()) {
    noisy_.emplace(NoisyInput{NoisyReads(network),
                              network.circuit.synapse_step(),
                              {},
                              {},
                              LaneArray(network.circuit.neurons(0))});
  }
}

void Simulator::start(std::span<const std::vector<float>> samples) {
  place_in_lanes(samples, inputs_);
  // The synapses are linear and the input is static, so this product serves every step.
  multiply_lanes(view(network_.weights[0]), inputs_.row(), layers_[0].drive.row());
  for (Layer& layer : layers_) layer.neurons.reset();
  steps_done_ = 0;
  if (!noisy_) return;
  noisy_->reads.start(samples);
  noisy_->a = noisy_->current.setZero(std::ssize(noisy_->scratch.row()));
}

void Simulator::step_first_layer() {
  Layer& first = layers_[0];
  if (!noisy_) {
    first.neurons.step({first.drive.row(), input_waveform_uA_[steps_done_]}, first.v_mV.row());
    return;
  }
  auto& [reads, synapse, a, current, scratch] = *noisy_;
  auto values = Eigen::ArrayXf::Map(scratch.row().data(), a.size());
  if (steps_done_ % network_.circuit.inject_every_steps == 0) {
    values = Eigen::ArrayXf::Map(first.drive.row().data(), a.size());
    reads.add(0, inputs_, scratch);
    a += values.cast<double>();
  }
  synapse.advance(a, current);
  values = current.cast<float>();
  first.neurons.step({scratch.row(), static_cast<float>(network_.circuit.input_uA)},
                     first.v_mV.row());
}

bool Simulator::step() {
  if (steps_done_ == network_.circuit.steps) return false;
  step_first_layer();
  const auto coupling_mS = static_cast<float>(network_.circuit.coupling_mS);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    multiply_lanes(view(network_.weights[index]), v_mV(index - 1).row(), layer.drive.row());
    if (noisy_) noisy_->reads.add(index, v_mV(index - 1), layer.drive);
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
