// A feed-forward network, as a value.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "model/backend/lanes/own_neurons.h"
#include "model/crossbar/read_noise.h"
#include "model/ir/weights.h"

namespace neuristor {

struct MappedNetwork;

struct Network {
  NetworkConfig circuit;
  Weights weights;
  // For weights on noisy tiles: the variance of each at a read. Otherwise empty.
  Weights read_variance{};
  NoiseSource noise{};
  std::vector<float> bends{};  // As in HeldWeights.
  OwnNeurons own_neurons{};
};

[[nodiscard]] inline Network network_holding(const NetworkConfig& circuit, HeldWeights held) {
  return {circuit, std::move(held.weights), std::move(held.read_variance), held.noise,
          std::move(held.bends)};
}

// With no chip, the ideal network. Otherwise the fully analog one: its tiles, and its own neurons.
[[nodiscard]] Network network_on(const NetworkConfig& circuit, const Weights& weights,
                                 const MappedNetwork* chip);

// A sequence network's weights are its layers' matrices, then their biases (neurons by 1), and then
// the logarithms of their two time constants over the settings' (neurons by 2).
[[nodiscard]] Weights initial_weights(const NetworkConfig& circuit, std::uint64_t seed);

[[nodiscard]] Weights zero_weights(const NetworkConfig& circuit);

}  // namespace neuristor
