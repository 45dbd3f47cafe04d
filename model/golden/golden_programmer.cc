#include "model/golden/golden_programmer.h"

#include <cstdlib>

namespace neuristor {

void GoldenProgrammer::start(Word data, Cycle cycle) {
  cell_ = {low_bits(data >> spec::kCellTargetCodeBit, spec::kSenseBits),
           low_bits(data >> spec::kCellTargetToleranceBit, spec::kSenseBits), cycle + 1};
}

void GoldenProgrammer::advance(Cycle cycle, const TilePorts& tiles) {
  if (!cell_ || cycle < cell_->senses_from) return;
  Cell& cell = *cell_;
  if (!cell.error) {
    if (tiles.sense_ready != 0) cell.error = tiles.sense_code - cell.target;
    return;
  }
  const bool is_within = std::abs(*cell.error) <= cell.tolerance;
  if (!is_within && cell.pulses < registers_.most_pulses) {
    cell.is_low = *cell.error < 0;
    cell.error.reset();
    cell.senses_from =
        cycle + 2 + (cell.is_low ? registers_.last_set_cycle : registers_.last_reset_cycle);
    ++cell.pulses;
    ++registers_.pulses;
    return;
  }
  if (!is_within) {
    ++registers_.failed_cells;
    registers_.failed_address = registers_.address;
  }
  registers_.address = low_bits(registers_.address + 1, 32);
  cell_.reset();
}

void GoldenProgrammer::show(Cycle cycle, CorePorts& ports) const {
  ports.cell_valid = ports.cell_set = ports.cell_reset = ports.sense_valid = 0;
  if (!cell_) return;
  ports.cell_valid = 1;
  ports.cell_address = registers_.address;
  ports.cell_target = cell_->target;
  if (cycle < cell_->senses_from) {
    (cell_->is_low ? ports.cell_set : ports.cell_reset) = 1;
  } else {
    ports.sense_valid = flag(!cell_->error);
  }
}

}  // namespace neuristor
