// Small seeded networks and data.
#pragma once

#include <cstdint>
#include <vector>

#include "model/backend/lanes/network.h"
#include "model/base/random.h"
#include "model/ir/core_program.h"

namespace neuristor {

[[nodiscard]] inline Random test_random(std::uint64_t seed) {
  return {seed, StreamId::kInitialWeights, {~0ULL}};
}

// One row of noise each, or a square if that fits. The pixel whose index is the label is white, so
// the labels can be learnt.
[[nodiscard]] Dataset example_images(int count, int features, int classes, std::uint64_t seed = 1);

// Its gains are high enough for the memristors to switch within a few steps.
[[nodiscard]] Network example_network(std::vector<int> layers, int steps, std::uint64_t seed = 1,
                                      const Convolutions& convolutions = {});

// One of each kind: strides, each pooling, and kernels of more than a tile's rows.
[[nodiscard]] std::vector<Network> convolved_examples(int steps);

// One neuron that gets one alpha pulse from an input of 1.
[[nodiscard]] Network pulsed_neuron(double alpha_uA);

[[nodiscard]] NetworkGraph graph_of(const NetworkConfig& circuit);
[[nodiscard]] MappedNetwork chip_for(const Network& network, const TileSettings& tiles,
                                     const Dataset& calibration, int threads = 1);
[[nodiscard]] CoreProgram program_for(const Network& network, const Dataset& calibration,
                                      const WordLengths& formats = {},
                                      const ConverterSettings& converters = {});

[[nodiscard]] inline Dataset white_pixel() { return example_images(1, 1, 1); }

}  // namespace neuristor
