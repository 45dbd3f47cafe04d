#include "sim/flow/hardware/cell_export.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "model/base/warning.h"
#include "model/crossbar/cell_array.h"
#include "model/crossbar/programming.h"
#include "model/measure/device_figures.h"

namespace neuristor {
namespace {

constexpr Word kHighestReading = power_of_2(spec::kSenseBits) - 1;
constexpr int kMostTiles = 1 << (32 - spec::kCellAddressTileBit);

std::string doubles_line(std::initializer_list<double> values) {
  std::string line;
  for (const double value : values)
    line += fmt::format("{:016x} ", std::bit_cast<std::uint64_t>(value));
  line.back() = '\n';
  return line;
}

// Enough to cross the range and come back, for a cell with half the usual step.
Word most_pulses_for(const TileSettings& settings) {
  constexpr double kCrossings = 4;
  double states = 0;
  for (const Direction direction : kDirections) {
    states = std::max(states, figures_of(settings.device, settings.range(), direction)
                                  .value_or(DirectionFigures{})
                                  .states);
  }
  return std::llround(std::min<double>(settings.programming.max_writes + (kCrossings * states),
                                       power_of_2(spec::kRetryBits) - 1));
}

class CellExporter {
 public:
  explicit CellExporter(TrainedRun& run)
      : run_(run),
        settings_(run.experiment().tiles),
        device_(make_device(settings_.device, settings_.range())),
        kind_{*device_, settings_.device.imperfections, settings_.range()},
        // A reading must be able to show that a cell is beyond the range.
        window_{settings_.g_min_uS - (settings_.range().span_uS() / 8),
                settings_.g_max_uS + (settings_.range().span_uS() / 8)},
        code_uS_(window_.span_uS() / kHighestReading) {}

  CellExport finish() && {
    const Experiment& experiment = run_.experiment();
    if (run_.chip().tile_count() > kMostTiles) {
      throw Error(
          "the chip has {} tiles, and the programming engine reaches {}; raise tiles.rows or "
          "tiles.columns",
          run_.chip().tile_count(), kMostTiles);
    }
    if (device_->is_set_by_amplitude() || !settings_.programming.selectors) {
      warn(
          "the programming engine has one SET and one RESET pulse, and its model has selectors, so "
          "it does not write this device as `map` does");
    }
    for (std::size_t layer = 0; layer < run_.chip().layers.size(); ++layer) {
      // Tiles that have learnt are copied as they are.
      add_layer(layer, experiment.learns_on_tiles()
                           ? run_.chip().layers[layer].tiles
                           : targets_of(run_.graph(), run_.weights(), layer, settings_,
                                        run_.context().threads, experiment.seed));
    }
    return {{{"driver/neuristor_targets.h", targets_header()},
             {"tiles/device.mem", device_table()},
             {"tiles/places.mem", std::move(places_)},
             {"tiles/cells.mem", std::move(cells_)},
             {"tiles/pairs.mem", std::move(pairs_)}},
            fmt::format(", .Tiles({}), .Cells({})", shapes_.size(), cell_count_)};
  }

 private:
  // No tolerance is finer than half a step, which pulses could only jump across.
  [[nodiscard]] Word target_word(double target_uS) const {
    double step_uS = device_->is_incremental() ? HUGE_VAL : 0;
    for (const Direction direction : kDirections) {
      const Pulse pulse = whole_pulse(settings_.device, direction);
      step_uS = std::min(step_uS, std::abs(device_->respond_uS(target_uS, pulse) - target_uS));
    }
    const auto in_codes = [&](double uS) {
      return std::clamp<Word>(std::llround(uS / code_uS_), 0, kHighestReading);
    };
    return (in_codes(target_uS - window_.low_uS) << spec::kCellTargetCodeBit) |
           (in_codes(std::max(settings_.programming.tolerance * target_uS, step_uS / 2))
            << spec::kCellTargetToleranceBit);
  }

  void add_layer(std::size_t layer, const TiledMatrix& targets) {
    const TiledMatrix& chip = run_.chip().layers[layer].tiles;
    Eigen::MatrixXi plus(chip.outputs, chip.inputs);
    Eigen::MatrixXi minus(chip.outputs, chip.inputs);
    for (int index = 0; const Tile& tile : chip.tiles) {
      const auto numbers =
          Eigen::MatrixXi::NullaryExpr(tile.rows(), tile.columns(),
                                       [&](Eigen::Index row, Eigen::Index column) {
                                         return cell_count_ +
                                                static_cast<int>((row * tile.columns()) + column);
                                       })
              .eval();
      tile.for_each_pair(numbers, [&](int output, int input, int first, int second) {
        plus(output, input) = first;
        minus(output, input) = second;
      });
      add_tile(layer, index, targets.tiles[index].conductance_uS);
      ++index;
    }
    for (Eigen::Index weight = 0; weight < plus.size(); ++weight)
      pairs_ += fmt::format("{:08x} {:08x}\n", plus(weight), minus(weight));
  }

  // A cell's gain holds what its wires and its ageing do to it on the run's own chip.
  void add_tile(std::size_t layer, int index, const Eigen::MatrixXf& targets_uS) {
    const Experiment& experiment = run_.experiment();
    const Tile& tile = run_.chip().layers[layer].tiles.tiles[index];
    const ProgramLayer& converters = run_.program().layers[layer];
    const CellId id =
        tile_id({static_cast<std::uint64_t>(experiment.seed), layer}, settings_, index);
    const CellArray blank(kind_, id, tile.rows(), tile.columns());
    const Eigen::MatrixXd seen_uS =
        effective_conductance_S(tile.conductance_uS.cast<double>(), settings_.wires.in_megohms());
    shapes_.push_back(fmt::format("{{{}, {}}}", tile.rows(), tile.columns()));
    places_ += fmt::format("{:08x} {:08x}\n", cell_count_, tile.columns());
    cell_count_ += tile.rows() * tile.columns();
    for (int row = 0; row < tile.rows(); ++row) {
      const double steps_per_uS =
          converters.dac_step_mV[tile.inputs[row]] * 1e-3 / converters.adc_step_uA;
      for (int column = 0; column < tile.columns(); ++column) {
        const CellId cell_id = cell_at(id, row, column);
        const double target_uS = device_->nearest_state_uS(targets_uS(row, column));
        const Cell cell(kind_, cell_id, target_uS);
        const double own_uS = tile.conductance_uS(row, column);
        const bool ages =
            !experiment.learns_on_tiles() && cell.conductance_uS() > 0 && cell.aged_uS() > 0;
        const double kept = ages ? cell.aged_uS() / cell.conductance_uS() : 1;
        const double delivered = own_uS > 0 ? seen_uS(row, column) / own_uS : 1;
        targets_ += fmt::format("{:#x},", target_word(target_uS));
        cells_ += doubles_line({own_uS / kept, blank(row, column).conductance_uS(),
                                cell.is_stuck() ? 0 : cell.step_factor(),
                                range_factor(kind_.imperfections, cell_id),
                                kept * delivered * steps_per_uS});
      }
      targets_ += " \\\n  ";
    }
  }

  [[nodiscard]] std::string device_table() const {
    const Imperfections& faults = kind_.imperfections;
    const ConductanceRange reach = device_->reach();
    std::string text = "// IEEE doubles, in the order that neuristor_cells.sv gives\n";
    text += doubles_line({window_.low_uS, code_uS_, reach.low_uS, reach.high_uS,
                          device_->is_incremental() ? 0.0 : 1.0, faults.programming_spread,
                          faults.read_noise});
    const std::vector<StepAtState> ups = steps_by_state(settings_.device, reach, Direction::kSet);
    const std::vector<StepAtState> downs =
        steps_by_state(settings_.device, reach, Direction::kReset);
    for (std::size_t state = 0; state < ups.size(); ++state) {
      text += doubles_line({ups[state].mean_uS, ups[state].deviation_uS, downs[state].mean_uS,
                            downs[state].deviation_uS,
                            value_at(faults.read_noise_uS, ups[state].state_uS)});
    }
    return text;
  }

  [[nodiscard]] std::string targets_header() const {
    constexpr Word kMostSenseCycles = 1000;
    const Word set_cycles = pulse_cycles(run_.experiment(), Direction::kSet);
    const Word reset_cycles = pulse_cycles(run_.experiment(), Direction::kReset);
    const Word most_pulses = most_pulses_for(settings_);
    return fmt::format(
        R"(/* The cells' targets, for neuristor_program.c. `neuristor export` wrote it.
 * A reading of n stands for {:.9g} + {:.9g} n uS. */
#ifndef NEURISTOR_TARGETS_H
#define NEURISTOR_TARGETS_H

#define NEURISTOR_SET_CYCLES {}u
#define NEURISTOR_RESET_CYCLES {}u
#define NEURISTOR_PULSES_FOR_A_CELL {}u
#define NEURISTOR_MOST_CELL_CYCLES {}u

/* Rows and columns. Tiles count layer by layer, and in a layer by their row and then their column. */
#define NEURISTOR_TILE_SHAPES \
  {}

/* The words for CellTarget: tile by tile, and row by row. */
#define NEURISTOR_TARGETS \
  {}
#endif
)",
        window_.low_uS, code_uS_, set_cycles, reset_cycles, most_pulses,
        std::min((most_pulses + 1) * (std::max(set_cycles, reset_cycles) + kMostSenseCycles),
                 power_of_2(32) - 1),
        fmt::join(shapes_, ", \\\n  "), targets_);
  }

  TrainedRun& run_;
  const TileSettings& settings_;
  std::unique_ptr<Device> device_;
  CellKind kind_;
  ConductanceRange window_;  // Of the readings.
  double code_uS_;
  int cell_count_ = 0;
  std::vector<std::string> shapes_;
  std::string targets_;
  std::string places_ = "// For each tile: its first cell, and its columns\n";
  std::string cells_ =
      "// For each cell, IEEE doubles in the order that neuristor_cells.sv gives\n";
  std::string pairs_ = "// For each weight, in the order of weights.mem: its two cells\n";
};

}  // namespace

CellExport export_cells(TrainedRun& run) { return CellExporter(run).finish(); }

}  // namespace neuristor
