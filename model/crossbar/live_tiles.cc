#include "model/crossbar/live_tiles.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/crossbar/cell_array.h"
#include "model/crossbar/pulse_response.h"

namespace neuristor {

WearReport& WearReport::operator+=(const WearReport& other) {
  device_writes += other.device_writes;
  device_pulses += other.device_pulses;
  worst_cell_pulses = std::max(worst_cell_pulses, other.worst_cell_pulses);
  worn_cells += other.worn_cells;
  energy_uJ += other.energy_uJ;
  return *this;
}

LiveTiles::LiveTiles(TiledMatrix tiles, const TileSettings& settings, LayerId id, double tick_ns)
    : settings_(settings),
      id_(id),
      tick_s_(tick_ns * 1e-9),
      device_(make_device(settings.device, settings.range())),
      kind_{*device_, settings.device.imperfections, settings.range()},
      matrix_(std::make_shared<TiledMatrix>(std::move(tiles))),
      block_of_output_(matrix_->outputs),
      slots_(matrix_->tiles.back().block_row + 1, std::vector<int>(matrix_->outputs)),
      rows_(matrix_->tiles.back().block_column + 1, std::vector<int>(matrix_->inputs)),
      outputs_(matrix_->outputs) {
  check_learning_tiles(settings);
  for (const Tile& tile : matrix_->tiles) {
    const auto index = static_cast<int>(cells_.size());
    std::vector<Cell>& cells = cells_.emplace_back();
    cells.reserve(tile.conductance_uS.size());
    for (int column = 0; column < tile.columns(); ++column) {
      for (int row = 0; row < tile.rows(); ++row) {
        cells.emplace_back(kind_, cell_at(tile_id(id, settings, index), row, column),
                           tile.conductance_uS(row, column));
      }
    }
    for (int row = 0; row < tile.rows(); ++row) rows_[tile.block_column][tile.inputs[row]] = row;
    for (int slot = 0; slot < tile.slots(); ++slot) {
      slots_[tile.block_row][tile.outputs[slot]] = slot;
      block_of_output_[tile.outputs[slot]] = tile.block_column;
    }
  }
  for (int pulses = 0; pulses < 1 << spec::kPulseCountBits; ++pulses) {
    burst_variation_.push_back(burst_variation(kind_.imperfections, std::max(pulses, 1)));
  }
  measure_wire_gain();
  weight_per_tick_ = wire_gain_ * weight_step_uS(settings, tick_s_) / matrix_->uS_per_weight;
}

WearReport LiveTiles::wear() const {
  WearReport report = wear_;
  for (const Output& output : outputs_) report.energy_uJ += output.energy_uJ;
  for (const std::vector<Cell>& cells : cells_) {
    for (const Cell& cell : cells) {
      report.worst_cell_pulses = std::max(report.worst_cell_pulses, cell.pulses());
      report.worn_cells += cell.is_worn_out() ? 1 : 0;
    }
  }
  return report;
}

void LiveTiles::write(int output, std::span<const RowPulses> rows, double ticks) {
  if (rows.empty() || ticks == 0) return;
  Output& record = outputs_[output];
  Random luck(
      id_.seed, StreamId::kLearningPulses,
      {static_cast<std::uint64_t>(settings_.chip), (id_.layer << 32) + output, record.writes++});
  const int block_column = block_of_output_[output];
  const Imperfections& faults = kind_.imperfections;
  const double read_variance = std::pow(faults.read_noise * wire_gain_, 2);
  const auto variance_by_state = [&](double g_uS) {
    return std::pow(wire_gain_ * value_at(faults.read_noise_uS, g_uS), 2);
  };
  const double seconds = ticks * tick_s_;
  Pulse raising = part_of_pulse(settings_.device, Direction::kSet, seconds);
  Pulse lowering = part_of_pulse(settings_.device, Direction::kReset, seconds);
  for (const auto [input, count] : rows) {
    const int block_row = input / matrix_->size.rows;
    const std::size_t index = (block_row * rows_.size()) + block_column;
    Tile& tile = matrix_->tiles[index];
    const int row = rows_[block_column][input];
    const int slot = slots_[block_row][output];
    Cell& plus = cells_[index][(tile.plus_column(slot) * tile.rows()) + row];
    Cell& minus = cells_[index][(tile.minus_column(slot) * tile.rows()) + row];
    const double before_uS = plus.conductance_uS() - minus.conductance_uS();

    raising.count = lowering.count = std::abs(count);
    pulse_cell(plus, count > 0 ? raising : lowering, luck, record);
    tile.conductance_uS(row, tile.plus_column(slot)) = static_cast<float>(plus.conductance_uS());
    if (tile.mapping == Mapping::kBalanced) {
      pulse_cell(minus, count > 0 ? lowering : raising, luck, record);
      tile.conductance_uS(row, tile.minus_column(slot)) =
          static_cast<float>(minus.conductance_uS());
    }

    const double plus_uS = plus.conductance_uS();
    const double minus_uS = minus.conductance_uS();
    matrix_->transfer_uS(output, input) +=
        static_cast<float>(wire_gain_ * (plus_uS - minus_uS - before_uS));
    if (!faults.has_read_noise()) continue;
    matrix_->read_variance_uS2(output, input) =
        static_cast<float>((read_variance * ((plus_uS * plus_uS) + (minus_uS * minus_uS))) +
                           variance_by_state(plus_uS) + variance_by_state(minus_uS));
  }
}

void LiveTiles::pulse_cell(Cell& cell, const Pulse& pulse, Random& luck, Output& output) {
  const double before_uS = cell.conductance_uS();
  cell.nudge(pulse, burst_variation_[pulse.count](luck), luck);
  wear_.device_writes += cell.conductance_uS() != before_uS ? 1 : 0;
  wear_.device_pulses += pulse.count;
  output.energy_uJ += pulse.energy_uJ((before_uS + cell.conductance_uS()) / 2);
}

void LiveTiles::solve_wires(int threads) {
  matrix_->solve(settings_.wires, kind_.imperfections, threads);
  measure_wire_gain();
}

void LiveTiles::keep_state(StateArrays& state) {
  for (std::size_t index = 0; index < cells_.size(); ++index) {
    float* shown_uS = matrix_->tiles[index].conductance_uS.data();
    for (Cell& cell : cells_[index]) {
      cell.keep_state(state);
      *shown_uS++ = static_cast<float>(cell.conductance_uS());
    }
  }
  state.keep_matrix("transfer_uS", matrix_->transfer_uS);
  state.keep_matrix("read_variance_uS2", matrix_->read_variance_uS2);
  for (Output& output : outputs_) state.keep_each("columns", output.writes, output.energy_uJ);
  state.keep_each("tiles", wire_gain_, wear_.device_writes, wear_.device_pulses);
}

void LiveTiles::measure_wire_gain() {
  wire_gain_ = settings_.wires.is_ideal() ? 1 : matrix_->wire_gain();
}

}  // namespace neuristor
