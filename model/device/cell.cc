#include "model/device/cell.h"

#include <algorithm>

#include "model/device/relaxation.h"

namespace neuristor {

double range_factor(const Imperfections& faults, const CellId& id) {
  if (faults.range_variation == 0) return 1;
  Random random = id.stream(StreamId::kCellRange);
  return LogNormal(faults.range_variation)(random);
}

// Each trait has a stream of its own, so that turning one on leaves the others as they were.
Cell::Cell(const CellKind& kind, const CellId& id, double conductance_uS)
    : kind_(&kind),
      conductance_uS_(conductance_uS),
      range_factor_(range_factor(kind.imperfections, id)) {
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
  if (!faults.relaxation.empty()) relaxation_score_ = id.stream(StreamId::kCellRelaxation).normal();
  if (faults.stuck_low + faults.stuck_high > 0) {
    const double luck = id.stream(StreamId::kCellStuck).uniform();
    is_stuck_ = luck < faults.stuck_low || 1 - luck <= faults.stuck_high;
    if (is_stuck_) {
      conductance_uS_ =
          range_factor_ * (luck < faults.stuck_low ? kind.range.low_uS : kind.range.high_uS);
    }
  }
}

double Cell::read_uS(Random& luck) const {
  const Imperfections& faults = kind_->imperfections;
  const double read_uS = conductance_uS_ * LogNormal(faults.read_noise)(luck);
  if (faults.read_noise_uS.empty()) return read_uS;
  // Some models need a resistance that is finite.
  return std::max(read_uS + (value_at(faults.read_noise_uS, conductance_uS_) * luck.normal()),
                  read_uS / 100);
}

double Cell::step_uS(Pulse pulse, Random* luck) const {
  const Device& device = kind_->device;
  const double nominal_uS = conductance_uS_ / range_factor_;
  pulse.aim_uS /= range_factor_;
  const double after_uS = luck == nullptr ? device.respond_uS(nominal_uS, pulse)
                                          : device.draw_uS(nominal_uS, pulse, *luck);
  return step_factor_ * range_factor_ * (after_uS - nominal_uS);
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
  conductance_uS_ = std::clamp(conductance_uS_ + (variation * step_uS(felt, &luck)),
                               range_factor_ * std::min(reach.low_uS, kind_->range.low_uS),
                               range_factor_ * std::max(reach.high_uS, kind_->range.high_uS));
  conductance_uS_ *= LogNormal(faults.programming_spread)(luck);
}

// A cell that has drifted out of reach is not pulled back in by a pulse the other way.
void Cell::nudge(const Pulse& pulse, double variation, Random& luck) {
  if (is_stuck_ || is_worn_out()) return;
  const ConductanceRange reach = kind_->device.reach();
  conductance_uS_ = std::clamp(conductance_uS_ + (variation * step_uS(endure(pulse), &luck)),
                               std::min(conductance_uS_, range_factor_ * reach.low_uS),
                               std::max(conductance_uS_, range_factor_ * reach.high_uS));
}

void Cell::disturb(const Pulse& pulse) {
  if (!is_stuck_ && !is_worn_out()) {
    conductance_uS_ = std::max(conductance_uS_ + step_uS(pulse, nullptr), conductance_uS_ / 2);
  }
}

double Cell::aged_uS() const {
  if (is_stuck_) return conductance_uS_;
  const Imperfections& faults = kind_->imperfections;
  const double relaxed_uS = faults.relaxation.empty()
                                ? conductance_uS_
                                : Relaxation(faults.relaxation)
                                      .relaxed_uS(conductance_uS_, faults.age_s, relaxation_score_);
  return relaxed_uS * std::pow(faults.age_s, -drift_exponent_);
}

void Cell::keep_state(StateArrays& state) {
  state.keep_each("cell_uS", conductance_uS_);
  state.keep_each("cell_pulses", pulses_);
}

}  // namespace neuristor
