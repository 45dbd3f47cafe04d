// One real cell: a nominal device with its own faults and luck.
#pragma once

#include <cstdint>

#include "neuristor/base/random.h"
#include "neuristor/device/device.h"

namespace neuristor {

// Names a physical cell. All that is random about it follows from this alone.
struct CellId {
  std::uint64_t seed = 0;
  std::uint64_t chip = 0;
  std::uint64_t tile = 0;
  std::uint64_t cell = 0;
};

// What all the cells of a chip share.
struct CellKind {
  const Device& device;
  Imperfections imperfections;
  ConductanceRange range;  // Cells start, and stick, at its ends.
};

class Cell {
 public:
  // Starts erased, at the low end of the range. Borrows `kind`.
  Cell(const CellKind& kind, const CellId& id);

  [[nodiscard]] double conductance_uS() const { return conductance_uS_; }
  [[nodiscard]] bool is_stuck() const { return is_stuck_; }
  [[nodiscard]] bool is_worn_out() const { return pulses_left_ <= 0; }

  [[nodiscard]] double read_uS();
  void write(const Pulse& pulse);
  // A pulse that was meant for another cell. It causes no wear.
  void disturb(const Pulse& pulse);
  // The conductance at the age that the imperfections name.
  [[nodiscard]] double aged_uS() const;

 private:
  [[nodiscard]] double step_uS(const Pulse& pulse) const;

  const CellKind* kind_;
  Random events_;
  double conductance_uS_;
  double step_factor_;
  double drift_exponent_;
  double pulses_left_;
  bool is_stuck_ = false;
};

}  // namespace neuristor
