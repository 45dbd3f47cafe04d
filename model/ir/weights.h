// A network's matrices: as they were learnt, or as tiles hold them.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "model/crossbar/read_noise.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/simd/lane_products.h"

namespace neuristor {

// Each is columns by rows, which for a dense layer is neurons by inputs.
using Weights = std::vector<Eigen::MatrixXf>;

struct HeldWeights {
  Weights weights{};
  Weights read_variance{};  // Of each weight at a read. Empty if reads have no noise.
  NoiseSource noise{};

  // Appends the weights that these tiles really hold.
  void add(const TiledMatrix& tiles);
};

// Uniform within 1 / sqrt(fan-in) of zero.
[[nodiscard]] Eigen::MatrixXf random_weights(int outputs, int inputs, std::uint64_t seed,
                                             std::uint64_t layer);

[[nodiscard]] inline MatrixView view(const Eigen::MatrixXf& matrix) {
  return {matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols())};
}

}  // namespace neuristor
