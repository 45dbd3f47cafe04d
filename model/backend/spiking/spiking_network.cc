#include "model/backend/spiking/spiking_network.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/backend/spiking/connectivity_file.h"
#include "model/base/parallel.h"
#include "model/base/random.h"

namespace neuristor {
namespace {

void wire_layers(SpikingNetwork& network) {
  for (int layer = 0; layer < network.output_layer(); ++layer) {
    for (const int pre : network.layer(layer)) {
      for (const int post : network.layer(layer + 1)) network.synapses.push_back({pre, post});
    }
  }
}

void wire_outputs_together(SpikingNetwork& network) {
  for (const int pre : network.outputs()) {
    for (const int post : network.outputs()) {
      if (pre != post) network.synapses.push_back({pre, post});
    }
  }
}

// The arrays fill up row by row, with one neuron's synapses after another's.
void place_on_cells(SpikingNetwork& network) {
  std::vector<int> next_cell(network.neuron_count() + 1);
  for (const Synapse& synapse : network.synapses) ++next_cell[synapse.post + 1];
  std::partial_sum(next_cell.begin(), next_cell.end(), next_cell.begin());
  for (const Synapse& synapse : network.synapses) {
    network.cells.push_back(next_cell[synapse.post]++);
  }
}

void wire_plastic(SpikingNetwork& network) {
  const SpikingSettings& settings = network.settings;
  if (settings.wiring.file.empty()) {
    (settings.wiring.pattern == WiringPattern::kLayers ? wire_layers
                                                       : wire_outputs_together)(network);
    place_on_cells(network);
    return;
  }
  const ConnectivityLimits limits{network.starts[network.output_layer() + 1],
                                  settings.weights.array_rows, settings.weights.array_columns};
  for (const Connection& link : read_connectivity(settings.wiring.file, limits)) {
    network.synapses.push_back({link.pre, link.post, 0, link.inhibits ? -1.0F : 1.0F});
    network.cells.push_back((link.row * limits.columns) + link.column);
  }
}

void wire_fixed(SpikingNetwork& network) {
  const WiringSettings& wiring = network.settings.wiring;
  const auto add = [&](int pre, int post, double uA) {
    network.synapses.push_back({pre, post, 0, static_cast<float>(uA)});
  };
  if (wiring.pattern == WiringPattern::kAssociative) {
    for (const int input : network.layer(0)) add(input, network.outputs()[input], wiring.input_uA);
  }
  if (wiring.inhibition_uA == 0) return;
  for (const int output : network.outputs()) {
    const int partner = output + network.circuit.classes();
    add(output, partner, wiring.partner_uA);
    for (const int other : network.outputs()) {
      if (other != output) add(partner, other, -wiring.inhibition_uA);
    }
  }
}

void give_delays(SpikingNetwork& network) {
  const double longest_steps = network.settings.wiring.delay_us / network.circuit.step_us;
  Random random(network.seed, StreamId::kDelays);
  for (Synapse& synapse : network.synapses) {
    const int source = network.layer_of(synapse.pre);
    if (source == 0 && longest_steps > 0) {
      synapse.delay_steps = static_cast<int>(std::lround(random.uniform() * longest_steps));
    }
    if (network.layer_of(synapse.post) <= source) {
      synapse.delay_steps = std::max(synapse.delay_steps, 1);
    }
    network.longest_delay_steps = std::max(network.longest_delay_steps, synapse.delay_steps);
  }
}

void sort_by_delay(SpikingNetwork& network) {
  const std::vector<Synapse> wired = network.synapses;
  const std::vector<int> wired_cells = network.cells;
  std::vector<int> sources(wired_cells.size());
  std::iota(sources.begin(), sources.end(), 0);
  network.wiring_order = sources;
  std::ranges::sort(sources, {}, [&](int index) {
    return std::tuple(wired[index].pre, wired[index].delay_steps, index);
  });
  for (int index = 0; const int source : sources) {
    network.synapses[index] = wired[source];
    network.cells[index] = wired_cells[source];
    network.wiring_order[source] = index++;
  }
}

void check_network_size(const NetworkConfig& circuit, const WiringSettings& wiring) {
  constexpr int kMostLayers = 64;
  constexpr std::int64_t kMostSynapses = 20'000'000;
  constexpr double kMostDelayedValues = 1 << 26;
  const std::vector<int>& layers = circuit.layers;
  if (layers.size() < 2 || circuit.layer_count() > kMostLayers ||
      std::count(layers.begin() + 1, layers.end(), 0) > 0) {
    throw Error("network.layers is [{}], expected the inputs and 1 to {} layers that are not empty",
                fmt::join(layers, ", "), kMostLayers);
  }
  std::int64_t synapses =
      wiring.inhibition_uA > 0 ? std::int64_t{layers.back()} * layers.back() : 0;
  for (int layer = 0; wiring.file.empty() && layer < circuit.layer_count(); ++layer) {
    synapses += std::int64_t{layers[layer]} * layers[layer + 1];
  }
  if (synapses > kMostSynapses) {
    throw Error("network.layers makes {} synapses; the limit is {}", synapses, kMostSynapses);
  }
  const double delayed =
      wiring.delay_us / circuit.step_us * std::reduce(layers.begin(), layers.end());
  if (delayed > kMostDelayedValues) {
    throw Error("wiring.delay_us, in steps, times the neurons is {:g}; the limit is {:g}", delayed,
                kMostDelayedValues);
  }
}

void check_weight_ranges(const WeightSettings& weights) {
  const std::vector<double>& range = weights.range_uA;
  const std::vector<double>& initial = weights.initial_uA;
  if (range.size() != 2 || range[0] >= range[1]) {
    throw Error("weights.range_uA is [{}], expected a lowest and a higher weight",
                fmt::join(range, ", "));
  }
  if (initial.size() != 2 ||
      !std::ranges::is_sorted(std::array{range[0], initial[0], initial[1], range[1]})) {
    throw Error(
        "weights.initial_uA is [{}], expected a lowest and a highest weight within "
        "weights.range_uA",
        fmt::join(initial, ", "));
  }
}

}  // namespace

void check_spiking(const NetworkConfig& circuit, const SpikingSettings& settings) {
  const WiringSettings& wiring = settings.wiring;
  check_network_size(circuit, wiring);
  check_weight_ranges(settings.weights);
  if (wiring.pattern == WiringPattern::kAssociative &&
      (circuit.layer_count() != 1 || circuit.layers[0] != circuit.layers[1])) {
    throw Error("wiring.pattern is associative, so network.layers must be one size, twice");
  }
  if (!circuit.is_dense()) throw Error("network.kernels does not go with this learn.rule");
  if (settings.probes.synapses.size() % 2 != 0) {
    throw Error("probes.synapses has {} numbers, expected pairs of neurons",
                settings.probes.synapses.size());
  }
  circuit.check_neurons();
}

SpikingNetwork::SpikingNetwork(const NetworkConfig& neurons, const SpikingSettings& chosen,
                               std::uint64_t run_seed)
    : circuit(neurons), settings(chosen), seed(run_seed), starts{0} {
  check_spiking(circuit, settings);
  for (const int size : circuit.layers) starts.push_back(starts.back() + size);
  if (settings.wiring.inhibition_uA > 0) starts.push_back(starts.back() + circuit.classes());
  wire_plastic(*this);
  wire_fixed(*this);
  give_delays(*this);
  sort_by_delay(*this);
  outgoing.resize(neuron_count());
  incoming.resize(neuron_count());
  for (int index = 0; index < std::ssize(synapses); ++index) {
    outgoing[synapses[index].pre].push_back(index);
    if (is_plastic(index)) incoming[synapses[index].post].push_back(index);
  }
  plastic_fanout = {std::span(synapses).first(cells.size()), neuron_count()};
  std::vector<Synapse> fixed(synapses.begin() + std::ssize(cells), synapses.end());
  std::ranges::sort(fixed, {}, [](const Synapse& synapse) {
    return std::tuple(synapse.pre, synapse.delay_steps, synapse.post);
  });
  fixed_fanout = {fixed, neuron_count()};
}

int SpikingNetwork::layer_of(int neuron) const {
  return static_cast<int>(std::ranges::upper_bound(starts, neuron) - starts.begin()) - 1;
}

std::unique_ptr<Neurons> SpikingNetwork::make_neurons(int index) const {
  return circuit.make_neurons(index - 1, parts_of(starts[index + 1] - starts[index], kLanes));
}

float SpikingNetwork::threshold_mV(int index) const {
  return make_neurons(index)->threshold_mV().value_or(settings.spikes.level_mV);
}

}  // namespace neuristor
