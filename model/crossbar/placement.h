// Makes the best of a tile's stuck cells.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "model/crossbar/cell_array.h"
#include "model/crossbar/tiled_matrix.h"

namespace neuristor {

// A weight's place on a tile where one cell, or both, cannot be written.
struct StuckPair {
  int row = 0;
  int slot = 0;
  std::optional<double> plus_uS;
  std::optional<double> minus_uS;

  // The nearest to a difference that the free cell can make up.
  [[nodiscard]] CellPair best_for(double difference_uS, const TileSettings& settings) const;
};

[[nodiscard]] std::vector<StuckPair> find_stuck_pairs(const Tile& tile, const CellArray& cells);

// Reorders the tile's inputs and outputs, by swaps that lower the squared error at the
// stuck pairs. `wanted_uS` is outputs by inputs.
void place_around(const std::vector<StuckPair>& stuck, const Eigen::MatrixXd& wanted_uS,
                  const TileSettings& settings, Tile& tile);

}  // namespace neuristor
