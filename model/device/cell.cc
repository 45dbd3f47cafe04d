#include "neuristor/device/cell.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

// Log-normal, so always positive, with mean 1 and standard deviation `spread`.
double factor(Random& random, double spread) {
  if (spread == 0) return 1;
  const double variance = std::log1p(spread * spread);
  return std::exp((std::sqrt(variance) * random.normal()) - (variance / 2));
}

}  // namespace

// Each trait has a stream of its own, so that turning one on leaves the others as they were.
Cell::Cell(const CellKind& kind, const CellId& id)
    : kind_(&kind), events_(id.seed, Purpose::kCellEvents, {id.chip, id.tile, id.cell}) {
  const Imperfections& faults = kind.imperfections;
  const auto stream = [&](Purpose purpose) {
    return Random(id.seed, purpose, {id.chip, id.tile, id.cell});
  };
  const auto trait = [&](Purpose purpose, double spread) {
    Random random = stream(purpose);
    return factor(random, spread);
  };
  step_factor_ = trait(Purpose::kCellStep, faults.device_variation);
  drift_exponent_ = faults.drift_exponent * trait(Purpose::kCellDrift, faults.drift_spread);
  pulses_left_ =
      faults.endurance_pulses > 0
          ? faults.endurance_pulses * trait(Purpose::kCellEndurance, faults.endurance_spread)
          : INFINITY;
  conductance_uS_ = kind.range.low_uS * factor(events_, faults.programming_spread);
  if (faults.stuck_low + faults.stuck_high > 0) {
    const double luck = stream(Purpose::kCellStuck).uniform();
    is_stuck_ = luck < faults.stuck_low || 1 - luck <= faults.stuck_high;
    if (is_stuck_) {
      conductance_uS_ = luck < faults.stuck_low ? kind.range.low_uS : kind.range.high_uS;
    }
  }
}

double Cell::read_uS() {
  return conductance_uS_ * factor(events_, kind_->imperfections.read_noise);
}

double Cell::step_uS(const Pulse& pulse) const {
  return step_factor_ * (kind_->device.respond_uS(conductance_uS_, pulse) - conductance_uS_);
}

void Cell::write(const Pulse& pulse) {
  if (is_stuck_ || is_worn_out()) return;
  const Imperfections& faults = kind_->imperfections;
  Pulse felt = pulse;
  felt.count = static_cast<int>(std::min<double>(pulse.count, std::ceil(pulses_left_)));
  pulses_left_ -= pulse.count;
  // The variations of a burst's pulses average out.
  const double cycle = factor(events_, faults.cycle_variation / std::sqrt(felt.count));
  const ConductanceRange reach = kind_->device.reach();
  conductance_uS_ =
      std::clamp(conductance_uS_ + (cycle * step_uS(felt)), reach.low_uS, reach.high_uS) *
      factor(events_, faults.programming_spread);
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

}  // namespace neuristor
