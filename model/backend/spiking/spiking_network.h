// Layers of neurons that exchange spikes over any set of synapses.
#pragma once

#include <ranges>
#include <vector>

#include "model/backend/lanes/network_config.h"
#include "model/backend/spiking/fanout.h"
#include "model/backend/spiking/spiking_settings.h"

namespace neuristor {

// Neurons count from 0, layer after layer. Layer 0 is the inputs, and an inhibitory layer follows
// the outputs. Within a step the layers take their turns in order, so a spike reaches its own layer
// or an earlier one a step later at the soonest.
struct SpikingNetwork {
  // Throws an Error if the settings do not go together, or the connectivity file is faulty.
  SpikingNetwork(const NetworkConfig& neurons, const SpikingSettings& chosen,
                 std::uint64_t run_seed);

  [[nodiscard]] int layer_count() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] int output_layer() const { return circuit.layer_count(); }
  [[nodiscard]] int neuron_count() const { return starts.back(); }
  [[nodiscard]] int layer_of(int neuron) const;
  [[nodiscard]] auto layer(int index) const {
    return std::views::iota(starts[index], starts[index + 1]);
  }
  [[nodiscard]] auto outputs() const { return layer(output_layer()); }
  [[nodiscard]] bool is_plastic(int synapse) const { return synapse < std::ssize(cells); }

  // For a layer after the inputs. Neuron n of the layer is entry n of their rows.
  [[nodiscard]] std::unique_ptr<Neurons> make_neurons(int index) const;
  [[nodiscard]] float threshold_mV(int index) const;

  NetworkConfig circuit;
  SpikingSettings settings;
  std::uint64_t seed;
  std::vector<int> starts;                 // Of each layer, and then the end of the last.
  std::vector<Synapse> synapses;           // The plastic ones come first.
  std::vector<int> cells;                  // Of each plastic one: [array][row][column].
  std::vector<std::vector<int>> outgoing;  // Each neuron's synapses.
  std::vector<std::vector<int>> incoming;  // Only the plastic ones.
  // The plastic ones by source and then by target, as they are drawn and stored. In `synapses` each
  // source's are by delay, so that those which a spike reaches together share a cache line.
  std::vector<int> wiring_order;
  Fanout plastic_fanout;
  Fanout fixed_fanout;
  int longest_delay_steps = 0;
};

// The checks that need no file. Throws an Error.
void check_spiking(const NetworkConfig& circuit, const SpikingSettings& settings);

}  // namespace neuristor
