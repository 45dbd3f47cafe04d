// A signed matrix, held as conductances on tiles.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "model/crossbar/tile_settings.h"

namespace neuristor {

// Tiles cut the matrix from the top left, so those at the right and the bottom may be smaller.
// Within a tile, the inputs and the outputs may be in any order.
struct Tile {
  int block_row = 0;
  int block_column = 0;
  Mapping mapping = Mapping::kBalanced;
  std::vector<int> inputs;   // For each row.
  std::vector<int> outputs;  // For each slot, which is the current of one column less another's.
  Eigen::MatrixXf conductance_uS;  // Rows by columns.

  [[nodiscard]] int rows() const { return static_cast<int>(inputs.size()); }
  [[nodiscard]] int slots() const { return static_cast<int>(outputs.size()); }
  [[nodiscard]] int columns() const { return minus_column(slots() - 1) + 1; }
  [[nodiscard]] int plus_column(int slot) const {
    return mapping == Mapping::kBalanced ? 2 * slot : slot;
  }
  [[nodiscard]] int minus_column(int slot) const {
    return mapping == Mapping::kBalanced ? (2 * slot) + 1 : slots();
  }

  // Calls visit(output, input, plus, minus) with the two entries of `cells` for each weight.
  template <typename Cells, typename Visit>
  void for_each_pair(Cells& cells, Visit visit) const {
    for (int slot = 0; slot < slots(); ++slot) {
      for (int row = 0; row < rows(); ++row) {
        visit(outputs[slot], inputs[row], cells(row, plus_column(slot)),
              cells(row, minus_column(slot)));
      }
    }
  }
};

struct WriteReport {
  std::int64_t pulses = 0;
  double energy_uJ = 0;
  std::int64_t cells = 0;
  std::int64_t missed_cells = 0;  // Outside the tolerance when programming ends.
  std::int64_t stuck_cells = 0;
  std::int64_t worn_cells = 0;

  WriteReport& operator+=(const WriteReport& other);
};

struct TiledMatrix {
  int inputs = 0;
  int outputs = 0;
  double uS_per_weight = 0;
  TileSize size;
  std::vector<Tile> tiles;
  WriteReport writes;

  // Outputs by inputs, from solve(). Whatever reads the tiles goes through these: an output's
  // current is transfer * v, with a variance of read_variance * v^2 if that is not empty.
  Eigen::MatrixXf transfer_uS;
  Eigen::MatrixXf read_variance_uS2;
  double bend_mV = 0;  // For nonlinear cells, v is bent() by this first.

  // For values of which 1 is so many mV.
  [[nodiscard]] float bend(double mV_per_value) const {
    return bend_mV > 0 ? static_cast<float>(bend_mV / mV_per_value) : 0;
  }

  // Solves each tile's wires. Call it when the conductances have changed.
  void solve(const WireSettings& wires, const Imperfections& faults, int threads);
  // The least-squares factor from the cells' differences to what the columns deliver.
  [[nodiscard]] double wire_gain() const;
};

// Tiles of the right sizes, with inputs and outputs in order and every cell at zero.
[[nodiscard]] TiledMatrix blank_tiles(int inputs, int outputs, Mapping mapping, TileSize size = {});

}  // namespace neuristor
