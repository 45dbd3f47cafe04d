#include "model/backend/spiking/spiking_simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/base/parallel.h"
#include "model/simd/scatter.h"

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
InputCurrent SynapseCurrents::step(std::span<float> arrived_uA) {
  constexpr double kSpent_uA = 1e-12;  // Subnormal numbers are very slow.
  const std::span<float> mean_uA = mean_uA_.row();
  std::ranges::copy(arrived_uA, mean_uA.begin());
  std::ranges::fill(arrived_uA, 0);
  if (!alpha_) return {mean_uA};
  const AlphaStep alpha = *alpha_;
  const double tau_steps = tau_steps_;
  const std::span all_a(a_.data(), a_.size());
  double* currents = current_.data();
  for (std::size_t neuron = 0; neuron < all_a.size(); ++neuron) {
    double a = all_a[neuron] + mean_uA[neuron];
    double current = currents[neuron];
    if (std::abs(a) + std::abs(current) < kSpent_uA) a = current = 0;
    const double before = a + current;
    alpha.advance(a, current);
    mean_uA[neuron] = static_cast<float>(tau_steps * (before - a - current));
    all_a[neuron] = a;
    currents[neuron] = current;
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
  for (std::vector<Fanout::Bundle>& due : in_flight_) due.clear();
  std::ranges::fill(arrived_uA_, 0);
  response_.assign(network_.neuron_count(), {});
}

const Response& SpikingSimulator::run(const Stimulus& stimulus, std::span<const float> weights_uA,
                                      const std::function<void(const StepEvents&)>& observe) {
  reset();
  weights_uA_ = weights_uA;
  auto forced = stimulus.spikes.begin();
  for (int step = 0; step < network_.circuit.steps; ++step) {
    spikes_.clear();
    arrival_count_ = 0;
    std::vector<Fanout::Bundle>& due = in_flight_[step % in_flight_.size()];
    for (int index = 0; index < network_.layer_count(); ++index) {
      deliver(due);
      if (index > 0) step_layer(index, step);
      for (const Spike end{step, network_.starts[index + 1]};
           forced != stimulus.spikes.end() && *forced < end; ++forced) {
        if (response_[forced->neuron].last_spike_step != step) send(forced->neuron, step);
      }
    }
    observe({step,
             spikes_,
             {{reached_.data(), arrival_count_}, {reached_posts_.data(), arrival_count_}},
             v_mV_});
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
  const int now = step % slots;
  for (const auto& [bundle, delay_steps] : network_.fanout.of(neuron)) {
    const int slot = now + delay_steps;
    in_flight_[slot < slots ? slot : slot - slots].push_back(bundle);
  }
}

// A loop over each bundle's few synapses would be mispredicted nearly every time. So bundles are
// copied whole, each over the padding of the last, and then one loop takes them all.
void SpikingSimulator::deliver(std::vector<Fanout::Bundle>& bundles) {
  using Padded = Eigen::Array<int, Fanout::kBundleSize, 1>;
  const Padded offsets = Padded::LinSpaced(0, Fanout::kBundleSize - 1);
  const int* posts = network_.fanout.posts().data();
  reached_.resize(
      std::max(reached_.size(), arrival_count_ + (bundles.size() * Fanout::kBundleSize)));
  reached_posts_.resize(reached_.size());
  for (auto bundle = bundles.begin(); bundle != bundles.end();) {
    std::size_t end = arrival_count_;
    for (; bundle != bundles.end() && bundle->is_plain; end += bundle++->size) {
      Padded::Map(&reached_[end]) = offsets + bundle->first;
      Padded::Map(&reached_posts_[end]) = Padded::Map(posts + bundle->first);
    }
    add_currents(std::exchange(arrival_count_, end));
    if (bundle != bundles.end()) deliver_one_by_one(*bundle++);
  }
  bundles.clear();
}

void SpikingSimulator::deliver_one_by_one(Fanout::Bundle bundle) {
  for (int synapse = bundle.first; synapse < bundle.first + bundle.size; ++synapse) {
    const Synapse& link = network_.synapses[synapse];
    arrived_uA_[link.post] += link.gain * (network_.is_plastic(synapse) ? weights_uA_[synapse] : 1);
    if (!network_.is_plastic(synapse)) continue;
    reached_[arrival_count_] = synapse;
    reached_posts_[arrival_count_++] = link.post;
  }
}

void SpikingSimulator::add_currents(std::size_t first_arrival) {
  const int* synapses = reached_.data() + first_arrival;
  const int* posts = reached_posts_.data() + first_arrival;
  scatter(
      arrival_count_ - first_arrival,
      [=, weights_uA = weights_uA_](std::size_t i) {
        return SparseEntry{posts[i], weights_uA[synapses[i]]};
      },
      [arrived_uA = arrived_uA_.data()](SparseEntry arrival) {
        arrived_uA[arrival.index] += arrival.value;
      });
}

}  // namespace neuristor
