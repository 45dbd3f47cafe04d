#include "model/backend/spiking/spiking_simulator.h"

#include <algorithm>
#include <cmath>

#include "model/backend/spiking/neuron_sweeps.h"
#include "model/base/parallel.h"
#include "model/simd/scatter.h"
#include "model/simd/sparse_products.h"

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

InputCurrent SynapseCurrents::step(std::span<float> arrived_uA) {
  const std::span<float> mean_uA = mean_uA_.row();
  std::ranges::copy(arrived_uA, mean_uA.begin());
  std::ranges::fill(arrived_uA, 0.0F);
  if (alpha_) {
    step_alpha_currents(*alpha_, tau_steps_, {a_.data(), current_.data()},
                        mean_uA.first(a_.size()));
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
      plastic_(network.plastic_fanout),
      fixed_(network.fixed_fanout) {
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
  plastic_.clear();
  fixed_.clear();
  std::ranges::fill(arrived_uA_, 0);
  peak_mV_.assign(v_mV_.size(), -INFINITY);
  peak_steps_.assign(v_mV_.size(), 0);
  ready_steps_.assign(v_mV_.size(), 0);
  response_.assign(network_.neuron_count(), {});
}

const Response& SpikingSimulator::run(const Stimulus& stimulus, std::span<const float> weights_uA,
                                      const std::function<void(const StepEvents&)>& observe) {
  reset();
  weights_uA_ = weights_uA;
  auto forced = stimulus.spikes.begin();
  for (int step = 0; step < network_.circuit.steps; ++step) {
    spikes_.clear();
    plastic_.begin_step();
    fixed_.begin_step();
    deliver();
    for (int index = 0; index < network_.layer_count(); ++index) {
      if (index > 0) step_layer(index, step);
      for (const Spike end{step, network_.starts[index + 1]};
           forced != stimulus.spikes.end() && *forced < end; ++forced) {
        if (response_[forced->neuron].last_spike_step != step) send(forced->neuron, step);
      }
      deliver();
    }
    observe({step, spikes_, plastic_.arrivals(), v_mV_});
  }
  if (!std::ranges::all_of(v_mV_, [](float v_mV) { return std::isfinite(v_mV); })) {
    throw Error("the voltages overflowed; the weights are too large for these neurons");
  }
  for (int neuron = 0; NeuronResponse& response : response_) {
    response.peak_mV = peak_mV_[neuron];
    response.peak_step = peak_steps_[neuron++];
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
  follow_peaks(layer.neurons->v_mV().first(size), step, &peak_mV_[first], &peak_steps_[first]);
  if (!can_any_spike(output_mV.first(size), level_mV, step, &ready_steps_[first])) return;

  const bool has_winner =
      network_.settings.wiring.winner_takes_all && index == network_.output_layer();
  int winner = -1;
  for (const int neuron : network_.layer(index)) {
    if (!can_spike(output_mV[neuron - first], level_mV, step, ready_steps_[neuron])) continue;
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
  ready_steps_[neuron] = step + refractory_steps_;
  plastic_.send(neuron);
  fixed_.send(neuron);
}

void SpikingSimulator::deliver() {
  const auto add = [arrived_uA = arrived_uA_.data()](Arrivals arrivals, auto uA_through) {
    scatter(
        arrivals.posts.size(),
        [=](std::size_t i) {
          return SparseEntry{arrivals.posts[i], uA_through(arrivals.synapses[i])};
        },
        [=](SparseEntry arrival) { arrived_uA[arrival.index] += arrival.value; });
  };
  const float* weights_uA = weights_uA_.data();
  if (network_.plastic_fanout.has_unit_gains()) {
    add(plastic_.take_arrivals(), [=](int synapse) { return weights_uA[synapse]; });
  } else {
    add(plastic_.take_arrivals(), [=, signs = network_.plastic_fanout.gains()](int synapse) {
      return signs[synapse] * weights_uA[synapse];
    });
  }
  add(fixed_.take_arrivals(),
      [gains_uA = network_.fixed_fanout.gains()](int synapse) { return gains_uA[synapse]; });
}

}  // namespace neuristor
