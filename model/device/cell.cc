#include "model/device/cell.h"

#include <algorithm>

namespace neuristor {

// Each trait has a stream of its own, so that turning one on leaves the others as they were.
Cell::Cell(const CellKind& kind, const CellId& id, double conductance_uS)
    : kind_(&kind), conductance_uS_(conductance_uS) {
  const Imperfections& faults = kind.imperfections;
  const auto trait = [&](StreamId stream_id, double spread) {
    Random random = id.stream(stream_id);
    return LogNormal(spread)(random);
  };
  step_factor_ = trait(StreamId::kCellStep, faults.device_variation);
  drift_exponent_ = faults.drift_exponent * trait(StreamId::kCellDrift, faults.drift_spread);
  endurance_ =
      faults.endurance_pulses > 0
          ? faults.endurance_pulses * trait(StreamId::kCellEndurance, faults.endurance_spread)
          : INFINITY;
  if (faults.stuck_low + faults.stuck_high > 0) {
    const double luck = id.stream(StreamId::kCellStuck).uniform();
    is_stuck_ = luck < faults.stuck_low || 1 - luck <= faults.stuck_high;
    if (is_stuck_) {
      conductance_uS_ = luck < faults.stuck_low ? kind.range.low_uS : kind.range.high_uS;
    }
  }
}

double Cell::read_uS(Random& luck) const {
  return conductance_uS_ * LogNormal(kind_->imperfections.read_noise)(luck);
}

double Cell::step_uS(const Pulse& pulse) const {
  return step_factor_ * (kind_->device.respond_uS(conductance_uS_, pulse) - conductance_uS_);
}

Pulse Cell::endure(Pulse pulse) {
  const double left = endurance_ - static_cast<double>(pulses_);
  pulses_ += pulse.count;
  if (left < pulse.count) pulse.count = static_cast<int>(std::ceil(left));
  return pulse;
}

void Cell::write(const Pulse& pulse, Random& luck) {
  if (is_stuck_ || is_worn_out()) return;
  const Imperfections& faults = kind_->imperfections;
  const Pulse felt = endure(pulse);
  const double variation = burst_variation(faults, felt.count)(luck);
  // A cell may have been made in a state to which no pulse could take it.
  const ConductanceRange reach = kind_->device.reach();
  conductance_uS_ = std::clamp(conductance_uS_ + (variation * step_uS(felt)),
                               std::min(reach.low_uS, kind_->range.low_uS),
                               std::max(reach.high_uS, kind_->range.high_uS)) *
                    LogNormal(faults.programming_spread)(luck);
}

// A cell that has drifted out of reach is not pulled back in by a pulse the other way.
void Cell::nudge(const Pulse& pulse, double variation) {
  if (is_stuck_ || is_worn_out()) return;
  const ConductanceRange reach = kind_->device.reach();
  conductance_uS_ =
      std::clamp(conductance_uS_ + (variation * step_uS(endure(pulse))),
                 std::min(conductance_uS_, reach.low_uS), std::max(conductance_uS_, reach.high_uS));
}

void Cell::disturb(const Pulse& pulse) {
  if (!is_stuck_ && !is_worn_out()) {
    conductance_uS_ = std::max(conductance_uS_ + step_uS(pulse), conductance_uS_ / 2);
  }
}

double Cell::aged_uS() const {
  return is_stuck_ ? conductance_uS_
                   : conductance_uS_ * std::pow(kind_->imperfections.age_s, -drift_exponent_);
}

void Cell::keep_state(StateArrays& state) {
  state.keep_each("cell_uS", conductance_uS_);
  state.keep_each("cell_pulses", pulses_);
}

}  // namespace neuristor
