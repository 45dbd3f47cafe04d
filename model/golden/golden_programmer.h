// The golden model of the programming engine, from docs/hardware/programming.md.
#pragma once

#include <optional>

#include "model/golden/register_file.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenProgrammer {
 public:
  // Borrows the registers, and moves the address and the counters in them.
  explicit GoldenProgrammer(CellRegisters& registers) : registers_(registers) {}

  void reset() { cell_.reset(); }
  // For a write to CellTarget.
  void start(Word data, Cycle cycle);
  void advance(Cycle cycle, const TilePorts& tiles);
  void show(Cycle cycle, CorePorts& ports) const;

  [[nodiscard]] bool is_busy() const { return cell_.has_value(); }

 private:
  struct Cell {
    Word target;
    Word tolerance;
    Cycle senses_from;            // Until then, a pulse is on.
    std::optional<Word> error{};  // Of the reading in the cycle before.
    Word pulses = 0;
    bool is_low = false;
  };

  CellRegisters& registers_;
  std::optional<Cell> cell_;
};

}  // namespace neuristor
