// One layer's tiles while they learn: every cell is kept, and takes pulses between reads.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/crossbar/programming.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/device/cell.h"

namespace neuristor {

// Pulses on one row: a positive count raises the weight, and a negative one lowers it.
struct RowPulses {
  int row = 0;
  int count = 0;
};

struct WearReport {
  std::int64_t device_writes = 0;  // A cell's conductance changed.
  std::int64_t device_pulses = 0;
  std::int64_t worst_cell_pulses = 0;
  std::int64_t worn_cells = 0;
  double energy_uJ = 0;

  WearReport& operator+=(const WearReport& other);
};

class LiveTiles {
 public:
  // The cells are those that `id` names, at the conductances of `tiles`. Throws an Error if they
  // cannot learn.
  LiveTiles(TiledMatrix tiles, const TileSettings& settings, LayerId id, double tick_ns);
  LiveTiles(const LiveTiles&) = delete;
  LiveTiles& operator=(const LiveTiles&) = delete;
  ~LiveTiles() = default;

  // Follows every write.
  [[nodiscard]] std::shared_ptr<const TiledMatrix> matrix() const { return matrix_; }
  // What a pulse of one tick adds to a weight, on nominal cells, as in weight_step_uS().
  [[nodiscard]] double weight_per_tick() const { return weight_per_tick_; }
  [[nodiscard]] WearReport wear() const;

  // Pulses of `ticks` each, on one output's column. With a balanced mapping, the pair's other
  // column gets them too, at the opposite polarity. Writes to different outputs may come in any
  // order.
  void write(int output, std::span<const RowPulses> rows, double ticks);

  // A write changes only its own weights, by the layer's mean loss in the wires. This solves the
  // wires exactly again.
  void solve_wires(int threads);

  void keep_state(StateArrays& state);

 private:
  struct Output {
    std::uint64_t writes = 0;
    double energy_uJ = 0;
  };

  void pulse_cell(Cell& cell, const Pulse& pulse, Random& luck, Output& output);
  void measure_wire_gain();

  TileSettings settings_;
  LayerId id_;
  double tick_s_;
  std::unique_ptr<Device> device_;
  CellKind kind_;
  std::shared_ptr<TiledMatrix> matrix_;
  std::vector<std::vector<Cell>> cells_;  // For each tile, column by column.
  std::vector<int> block_of_output_;
  std::vector<std::vector<int>> slots_;  // For each block of rows, by output.
  std::vector<std::vector<int>> rows_;   // For each block of outputs, by input.
  std::vector<Output> outputs_;
  std::vector<LogNormal> burst_variation_;  // By the number of pulses.
  double weight_per_tick_ = 0;
  double wire_gain_ = 1;
  WearReport wear_;
};

}  // namespace neuristor
