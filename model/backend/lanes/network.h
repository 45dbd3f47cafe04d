// A feed-forward network, as a value.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "model/crossbar/read_noise.h"
#include "model/backend/lanes/network_config.h"
#include "model/simd/lane_products.h"

namespace neuristor {

// One matrix for each layer: columns by rows, which for a dense one is neurons by inputs.
using Weights = std::vector<Eigen::MatrixXf>;

struct Network {
  NetworkConfig circuit;
  Weights weights;
  // For weights on noisy tiles: the variance of each at a read. Otherwise empty.
  Weights read_variance{};
  NoiseSource noise{};
};

// Uniform within 1 / sqrt(fan-in) of zero.
[[nodiscard]] Eigen::MatrixXf random_weights(int outputs, int inputs, std::uint64_t seed,
                                             std::uint64_t layer);
[[nodiscard]] Weights initial_weights(const NetworkConfig& circuit, std::uint64_t seed);

[[nodiscard]] Weights zero_weights(const NetworkConfig& circuit);

[[nodiscard]] inline MatrixView view(const Eigen::MatrixXf& matrix) {
  return {matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols())};
}

}  // namespace neuristor
