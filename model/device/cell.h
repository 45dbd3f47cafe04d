// One real cell: a nominal device with its own faults and luck.
#pragma once

#include <cmath>
#include <cstdint>

#include "model/base/random.h"
#include "model/base/state_arrays.h"
#include "model/device/device.h"

namespace neuristor {

// Names a physical cell. Its traits follow from this alone.
struct CellId {
  std::uint64_t seed = 0;
  std::uint64_t chip = 0;
  std::uint64_t tile = 0;
  std::uint64_t cell = 0;

  [[nodiscard]] Random stream(StreamId stream_id) const {
    return {seed, stream_id, {chip, tile, cell}};
  }
};

// What all the cells of a chip share.
struct CellKind {
  const Device& device;
  Imperfections imperfections;
  ConductanceRange range;  // Cells start, and stick, at its ends.
};

// Of the step that a burst makes. The variations of its pulses average out.
[[nodiscard]] inline LogNormal burst_variation(const Imperfections& faults, int pulses) {
  return LogNormal(faults.cycle_variation / std::sqrt(pulses));
}

// What all of this cell's conductances are multiplied by.
[[nodiscard]] double range_factor(const Imperfections& faults, const CellId& id);

class Cell {
 public:
  // Borrows `kind`. A stuck cell takes no notice of `conductance_uS`.
  Cell(const CellKind& kind, const CellId& id, double conductance_uS);

  [[nodiscard]] double conductance_uS() const { return conductance_uS_; }
  [[nodiscard]] std::int64_t pulses() const { return pulses_; }
  [[nodiscard]] double step_factor() const { return step_factor_; }
  [[nodiscard]] bool is_stuck() const { return is_stuck_; }
  [[nodiscard]] bool is_worn_out() const { return static_cast<double>(pulses_) >= endurance_; }

  [[nodiscard]] double read_uS(Random& luck) const;

  // A write towards a target, which ends within the programming spread of it.
  void write(const Pulse& pulse, Random& luck);

  // Open-loop pulses, whose step is `variation` times this cell's usual one.
  void nudge(const Pulse& pulse, double variation, Random& luck);

  // A pulse that was meant for another cell. It causes no wear.
  void disturb(const Pulse& pulse);

  // The rest follows from its name.
  void keep_state(StateArrays& state);

  // The conductance at the age that the imperfections name.
  [[nodiscard]] double aged_uS() const;

 private:
  // Counts the pulses, and gives those that come before the cell wears out.
  [[nodiscard]] Pulse endure(Pulse pulse);
  // The mean step, or with `luck` a drawn one.
  [[nodiscard]] double step_uS(Pulse pulse, Random* luck) const;

  const CellKind* kind_;
  double conductance_uS_;
  double step_factor_;
  double range_factor_;
  double relaxation_score_ = 0;
  double drift_exponent_;
  double endurance_;
  std::int64_t pulses_ = 0;
  bool is_stuck_ = false;
};

}  // namespace neuristor
