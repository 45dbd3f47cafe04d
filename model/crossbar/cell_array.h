// The real cells of one tile, and write-verify on them.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/crossbar/tiled_matrix.h"
#include "model/device/cell.h"

namespace neuristor {

// A cell is the same whatever the size of its tile.
[[nodiscard]] inline CellId cell_at(CellId tile_id, int row, int column) {
  tile_id.cell = (column / kTileSize << 20) + (row * kTileSize) + (column % kTileSize);
  return tile_id;
}

// `tolerance` is relative to the target.
[[nodiscard]] bool is_within(double g_uS, double target_uS, double tolerance);

class CellArray {
 public:
  // The cells start erased, at the low end of the range. Borrows `kind`. The cell of `tile_id` is
  // ignored.
  CellArray(const CellKind& kind, CellId tile_id, int rows, int columns);

  // The cells start at these conductances.
  CellArray(const CellKind& kind, CellId tile_id, const Eigen::MatrixXf& initial_uS);

  [[nodiscard]] const Cell& operator()(int row, int column) const {
    return cells_[(row * columns_) + column];
  }

  // Takes the cells row by row: writes, reads, and writes again until a reading is within the
  // tolerance or the writes run out. The first three quarters of them may start over, if no write
  // comes nearer. Without selectors, the rest of the cell's row and column see half of each pulse.
  WriteReport program(const Eigen::MatrixXf& targets_uS, const ProgrammingSettings& settings);

  // The same for one cell. It adds only pulses and energy to the report. With `always_writes`, the
  // first reading is not held against the tolerance.
  void write_verify(int row, int column, double target_uS, const ProgrammingSettings& settings,
                    WriteReport& report, bool always_writes = false);

 private:
  // Returns the conductance that the half voltage drives.
  double disturb_neighbours(int row, int column, Pulse pulse);

  const CellKind& kind_;
  int rows_;
  int columns_;
  std::vector<Cell> cells_;
  std::vector<Random> luck_;  // For each cell.
};

}  // namespace neuristor
