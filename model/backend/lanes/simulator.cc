#include "model/backend/lanes/simulator.h"

#include <algorithm>
#include <cmath>

#include "model/backend/lanes/pooling.h"
#include "model/base/error.h"
#include "model/crossbar/nonlinear_cells.h"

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
  for (int layer = 0; const LayerShape& shape : network.circuit.layer_shapes()) {
    const int neurons = shape.neurons();
    layers_.push_back({LayerProduct(shape), network.circuit.make_neurons(layer, neurons),
                       LaneArray(neurons), LaneArray(neurons),
                       LaneArray(shape.pool > 1 ? shape.outputs() : 0),
                       LaneArray(network.bends.empty() ? 0 : shape.inputs())});
    network.own_neurons.give_to(*layers_.back().neurons, layer++);
  }
  if (!network.read_variance.empty()) noisy_reads_.emplace(network);
  if (noisy_reads_ || network.circuit.has_frames) {
    synapses_.emplace(network.circuit.synapse_step(), network.circuit.neurons(0));
  }
}

const LaneArray& Simulator::inputs(int layer) const {
  if (layer == 0) return inputs_;
  const Layer& before = layers_[layer - 1];
  return before.product.shape().pool > 1 ? before.pooled_mV : before.v_mV;
}

NeuronState Simulator::state(int layer, int neuron, int lane) const {
  const Layer& own = layers_[layer];
  const int index = (neuron * kLanes) + lane;
  const std::array<double, 2> inner = own.neurons->inner_state(neuron, lane);
  return {{own.neurons->v_mV()[index], inner[0], inner[1],
           own.current.values[index] * own.current.uA_per_unit},
          own.neurons->threshold_mV() && own.v_mV.at(neuron, lane) > 0};
}

void Simulator::start(std::span<const std::vector<float>> samples) {
  for (Layer& layer : layers_) layer.neurons->restart();
  steps_done_ = 0;
  if (noisy_reads_) noisy_reads_->start(samples);
  if (synapses_) synapses_->reset();
  if (network_.circuit.has_frames) {
    framed_samples_.assign(samples.begin(), samples.end());
    return;
  }
  place_in_lanes(samples, inputs_);
  // The synapses are linear and the input is static, so this product serves every step.
  multiply(0);
}

void Simulator::multiply(int index) {
  Layer& layer = layers_[index];
  layer.driven = bent(inputs(index).row(), bend_of(network_.bends, index), layer.bent.row());
  layer.product.multiply(view(network_.weights[index]), layer.driven, layer.drive.row());
}

void Simulator::inject() {
  LaneArray& drive = layers_[0].drive;
  if (network_.circuit.has_frames) {
    place_in_lanes(framed_samples_, inputs_, steps_done_ / network_.circuit.inject_every_steps);
    multiply(0);
  }
  std::ranges::copy(drive.row(), injected_.row().begin());
  if (noisy_reads_) noisy_reads_->add(0, driven(0), injected_);
  synapses_->inject(injected_.row());
}

void Simulator::step_first_layer() {
  Layer& first = layers_[0];
  if (!synapses_) {
    first.step({first.drive.row(), input_waveform_uA_[steps_done_]});
    return;
  }
  if (steps_done_ % network_.circuit.inject_every_steps == 0) inject();
  first.step({synapses_->step(), static_cast<float>(network_.circuit.input_uA)});
}

bool Simulator::step() {
  if (steps_done_ == network_.circuit.steps) return false;
  step_first_layer();
  const auto coupling_mS = static_cast<float>(network_.circuit.coupling_mS);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    if (Layer& before = layers_[index - 1]; before.product.shape().pool > 1) {
      pool_lanes(before.product.shape(), before.v_mV.row(), before.pooled_mV.row());
    }
    multiply(index);
    if (noisy_reads_) noisy_reads_->add(index, layer.driven, layer.drive);
    layer.step({layer.drive.row(), coupling_mS});
  }
  ++steps_done_;
  return true;
}

Eigen::MatrixXd Simulator::scores(std::span<const std::vector<float>> samples,
                                  const std::function<void(int step)>& on_step) {
  using ByLane = Eigen::Array<float, kLanes, Eigen::Dynamic>;
  const LaneArray& output = layers_.back().v_mV;
  const Eigen::Map<const ByLane> v_mV(output.row().data(), kLanes, output.units());
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(kLanes, output.units());
  for (start(samples); step();) {
    sums += v_mV.cast<double>();
    on_step(steps_done_ - 1);
  }
  if (!sums.allFinite()) {
    throw Error("the output voltages overflowed; the weights or the gains are too large");
  }
  return sums.topRows(std::ssize(samples)).transpose();
}

}  // namespace neuristor
