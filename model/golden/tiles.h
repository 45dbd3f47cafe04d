// What stands behind the core's tile interface, without its clock.
#pragma once

#include <vector>

#include "model/golden/core_ports.h"
#include "model/ir/arithmetic.h"

namespace neuristor {

struct LayerColumns {
  // From the cycle in which a read is accepted to its first code.
  static constexpr int kUsualConversionCycles = 4;

  int outputs = 0;
  int blocks = 0;
  int conversion_cycles = kUsualConversionCycles;
};

class Tiles {
 public:
  Tiles() = default;
  Tiles(const Tiles&) = delete;
  Tiles& operator=(const Tiles&) = delete;
  virtual ~Tiles() = default;

  [[nodiscard]] virtual std::vector<LayerColumns> layers() const = 0;
  virtual void read(Word layer) = 0;
  // From the layer's last read.
  [[nodiscard]] virtual Word code(Word layer, int output, int block) const = 0;

  virtual void reset() {}
  virtual void latch(Word /*layer*/, Word /*row*/, Word /*code*/, Word /*pulses*/) {}
  // Called in every cycle, with whether a pulse is accepted in it.
  virtual void drive_pulses(const CorePorts& /*core*/, bool /*accepted*/) {}
  // The reading of the cell that the programming engine holds.
  [[nodiscard]] virtual Word sense(const CorePorts& core) { return core.cell_target; }
  virtual void end_sample() {}
  virtual void start_stream() {}
};

}  // namespace neuristor
