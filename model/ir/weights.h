// A network's matrices: as they were learnt, or as tiles hold them.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>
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
  std::vector<float>
      bends{};  // For bent(), on each matrix's inputs. Empty if the cells are linear.

  // Appends the weights that these tiles really hold.
  void add(const TiledMatrix& tiles, double row_mV_per_input);
};

[[nodiscard]] inline float bend_of(std::span<const float> bends, std::size_t matrix) {
  return bends.empty() ? 0 : bends[matrix];
}

// Uniform within 1 / sqrt(fan-in) of zero.
[[nodiscard]] Eigen::MatrixXf random_weights(int outputs, int inputs, std::uint64_t seed,
                                             std::uint64_t layer);

[[nodiscard]] inline MatrixView view(const Eigen::MatrixXf& matrix) {
  return {matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols())};
}

}  // namespace neuristor
