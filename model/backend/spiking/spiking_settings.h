// What a network of any wiring needs beyond its NetworkConfig. docs/models/spiking.md explains
// each.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace neuristor {

enum class WiringPattern : std::uint8_t { kLayers, kAssociative };

struct WiringSettings {
  std::string file{};  // A connectivity file, in place of the pattern.
  WiringPattern pattern = WiringPattern::kLayers;
  double input_uA = 50;      // Associative: from each input to its own neuron.
  double inhibition_uA = 0;  // 0 leaves the inhibitory layer out.
  double partner_uA = 400;   // From an output to its inhibitory neuron.
  double delay_us = 0;       // The longest of the inputs' synapses.
  bool winner_takes_all = false;
};

// Each list is a lowest and a highest value.
struct WeightSettings {
  std::vector<double> range_uA{0, 12};
  std::vector<double> initial_uA{0, 12};
  int array_rows = 128;
  int array_columns = 128;
  int write_every_steps = 0;  // 0 writes only after each sample.
  bool bounds_ideal = true;   // Ideal weights stay within the range too.
  bool on_tiles = false;      // Even without wires or mitigations.

  [[nodiscard]] double largest_uA() const { return std::max(-range_uA[0], range_uA[1]); }
};

enum class SynapseShape : std::uint8_t { kPulse, kAlpha };

struct SpikeSettings {
  SynapseShape synapse = SynapseShape::kPulse;
  double level_mV = 25;
  double refractory_us = 0;
};

enum class Coding : std::uint8_t { kBinary, kPoisson, kLatency };

struct CodingSettings {
  Coding kind = Coding::kBinary;
  int crop_pixels = 0;
  int steps = 0;  // In which the image is shown; 0 is all.
  double rate_hz = 100;
  double background_hz = 0;
  double cue = 1;  // Below 1, a second test shows only this part of the pixels.
};

struct ProbeSettings {
  std::vector<int> neurons{};
  std::vector<int> synapses{};  // Pairs of neurons.
};

struct SpikingSettings {
  WiringSettings wiring;
  WeightSettings weights;
  SpikeSettings spikes;
  CodingSettings coding;
  ProbeSettings probes;
  std::string test_stimuli{};
};

}  // namespace neuristor
