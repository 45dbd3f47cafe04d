#include "neuristor/spiking/spiking_simulator.h"

#include <algorithm>
#include <cmath>

#include "neuristor/base/parallel.h"

namespace neuristor {

SynapseCurrents::SynapseCurrents(const SpikingNetwork& network, int neurons)
    : tau_steps_(network.circuit.synapse_tau_ms * 1e3 / network.circuit.step_us),
      a_(Eigen::ArrayXd::Zero(neurons)),
      current_(a_),
      mean_uA_(parts_of(neurons, kLanes)) {
  if (network.settings.spikes.synapse == SynapseShape::kAlpha) {
    alpha_ = network.circuit.synapse_step();
  }
}

void SynapseCurrents::reset() { a_ = current_.setZero(); }

// An alpha synapse has yet to deliver the charge tau (a + I). The mean current follows from how
// that falls, so none is lost even in a step that is longer than tau.
Drive SynapseCurrents::step(std::span<float> arrived_uA) {
  constexpr double kSpent_uA = 1e-12;  // Subnormal numbers are very slow.
  const std::span<float> mean_uA = mean_uA_.row();
  std::ranges::copy(arrived_uA, mean_uA.begin());
  std::ranges::fill(arrived_uA, 0);
  if (!alpha_) return {mean_uA};
  for (Eigen::Index neuron = 0; neuron < a_.size(); ++neuron) {
    double& a = a_[neuron] += mean_uA[neuron];
    double& current = current_[neuron];
    if (std::abs(a) + std::abs(current) < kSpent_uA) a = current = 0;
    const double before = a + current;
    alpha_->advance(a, current);
    mean_uA[neuron] = static_cast<float>(tau_steps_ * (before - a - current));
  }
  return {mean_uA};
}

SpikingSimulator::SpikingSimulator(const SpikingNetwork& network)
    : network_(network),
      refractory_steps_(static_cast<int>(std::min<double>(
          std::round(network.settings.spikes.refractory_us / network.circuit.step_us),
          network.circuit.steps))),
      arrived_uA_(network.neuron_count()),
      v_mV_(network.neuron_count()),
      in_flight_(network.longest_delay_steps + 1) {
  for (int index = 1; index < network.layer_count(); ++index) {
    const auto neurons = static_cast<int>(network.layer(index).size());
    layers_.push_back({SynapseCurrents(network, neurons), network.make_neurons(index),
                       LaneArray(parts_of(neurons, kLanes))});
  }
}

void SpikingSimulator::reset() {
  for (Layer& layer : layers_) {
    layer.currents.reset();
    layer.neurons->restart();
  }
  for (std::vector<int>& due : in_flight_) due.clear();
  std::ranges::fill(arrived_uA_, 0);
  response_.assign(network_.neuron_count(), {});
}

const Response& SpikingSimulator::run(const Stimulus& stimulus, std::span<const float> weights_uA,
                                      const std::function<void(const Moment&)>& observe) {
  reset();
  weights_uA_ = weights_uA;
  auto forced = stimulus.spikes.begin();
  for (int step = 0; step < network_.circuit.steps; ++step) {
    spikes_.clear();
    arrivals_.clear();
    std::vector<int>& due = in_flight_[step % in_flight_.size()];
    for (const int synapse : due) arrive(synapse);
    due.clear();
    for (int index = 0; index < network_.layer_count(); ++index) {
      if (index > 0) step_layer(index, step);
      for (const Spike end{step, network_.starts[index + 1]};
           forced != stimulus.spikes.end() && *forced < end; ++forced) {
        if (response_[forced->neuron].last_spike_step != step) send(forced->neuron, step);
      }
    }
    observe({step, spikes_, arrivals_, v_mV_});
  }
  if (!std::ranges::all_of(v_mV_, [](float v_mV) { return std::isfinite(v_mV); })) {
    throw Error("the voltages overflowed; the weights are too large for these neurons");
  }
  return response_;
}

void SpikingSimulator::step_layer(int index, int step) {
  Layer& layer = layers_[index - 1];
  const int first = network_.starts[index];
  const int size = network_.starts[index + 1] - first;
  const std::span<float> output_mV = layer.output_mV.row();
  layer.neurons->step(layer.currents.step(std::span(arrived_uA_).subspan(first, size)), output_mV);
  std::copy_n(layer.neurons->v_mV().begin(), size, v_mV_.begin() + first);

  const auto level_mV =
      static_cast<float>(layer.neurons->threshold_mV() ? 0 : network_.settings.spikes.level_mV);
  const bool has_winner =
      network_.settings.wiring.winner_takes_all && index == network_.output_layer();
  int winner = -1;
  for (const int neuron : network_.layer(index)) {
    NeuronResponse& response = response_[neuron];
    if (v_mV_[neuron] > response.peak_mV) {
      response.peak_mV = v_mV_[neuron];
      response.peak_step = step;
    }
    if (output_mV[neuron - first] <= level_mV ||
        (response.spikes > 0 && step - response.last_spike_step < refractory_steps_)) {
      continue;
    }
    if (!has_winner) {
      send(neuron, step);
    } else if (winner < 0 || v_mV_[neuron] > v_mV_[winner]) {
      winner = neuron;
    }
  }
  if (winner >= 0) send(winner, step);
}

void SpikingSimulator::send(int neuron, int step) {
  spikes_.push_back(neuron);
  ++response_[neuron].spikes;
  response_[neuron].last_spike_step = step;
  const auto slots = static_cast<int>(in_flight_.size());
  for (const int synapse : network_.outgoing[neuron]) {
    if (const int delay = network_.synapses[synapse].delay_steps; delay > 0) {
      in_flight_[(step + delay) % slots].push_back(synapse);
    } else {
      arrive(synapse);
    }
  }
}

void SpikingSimulator::arrive(int synapse) {
  const Synapse& link = network_.synapses[synapse];
  if (network_.is_plastic(synapse)) {
    arrived_uA_[link.post] += link.gain * weights_uA_[synapse];
    arrivals_.push_back(synapse);
  } else {
    arrived_uA_[link.post] += link.gain;
  }
}

}  // namespace neuristor
