#include "model/device/messaris.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/base/error.h"
#include "model/device/device.h"

namespace neuristor {
namespace {

double limit_ohm(const MessarisBranch& branch, double volt) {
  return branch.a0_ohm + (branch.a1_ohm_per_V * volt);
}

class MessarisDevice : public Device {
 public:
  // At the default write_V and pulse_us these are NeuroPack's pulses: 0.9, 1.1 and 1.2 V for 1 us,
  // and 1.2 V for 5, 10 and 50 us.
  MessarisDevice(const DeviceSettings& settings, ConductanceRange /*range*/)
      : parameters_(settings.messaris), always_pulses_(settings.always_pulses) {
    if (settings.pulses.size() % 2 != 0) {
      throw Error("device.pulses has {} numbers, expected pairs of volt and seconds",
                  settings.pulses.size());
    }
    for (std::size_t at = 0; at < settings.pulses.size(); at += 2) {
      pulses_.push_back({settings.pulses[at], settings.pulses[at + 1]});
      if (pulses_.back().seconds <= 0) throw Error("device.pulses has a pulse with no width");
    }
    if (settings.set_V > 0 || settings.reset_V < 0) {
      throw Error(
          "in the messaris model, device.set_V must be negative and device.reset_V positive");
    }
    if (!pulses_.empty()) return;
    for (const Direction direction : {Direction::kReset, Direction::kSet}) {
      const double volt = whole_pulse(settings, direction).volt;
      const double seconds = whole_pulse(settings, direction).seconds;
      for (const double twelfths : {9, 11}) pulses_.push_back({volt * twelfths / 12, seconds});
      for (const double length : {1, 5, 10, 50}) pulses_.push_back({volt, length * seconds});
    }
  }

  [[nodiscard]] ConductanceRange reach() const override {
    ConductanceRange range{.low_uS = INFINITY, .high_uS = 0};
    for (const Pulse& pulse : pulses_) {
      const double limit_uS =
          1e6 / positive_ohm(limit_ohm(pulse.volt > 0 ? parameters_.positive : parameters_.negative,
                                       pulse.volt),
                             pulse);
      if (pulse.volt > 0) range.low_uS = std::min(range.low_uS, limit_uS);
      if (pulse.volt < 0) range.high_uS = std::max(range.high_uS, limit_uS);
    }
    return range;
  }

  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    return best_of(pulses_, now_uS, target_uS, always_pulses_);
  }

  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    return 1e6 / positive_ohm(messaris_ohm(parameters_, 1e6 / now_uS, pulse.volt,
                                           pulse.seconds * pulse.count),
                              pulse);
  }

 private:
  static double positive_ohm(double ohm, const Pulse& pulse) {
    if (ohm > 0) return ohm;
    throw Error("{:g} V is beyond the range of this Messaris device: it leads to {:.0f} ohm",
                pulse.volt, ohm);
  }

  MessarisParameters parameters_;
  bool always_pulses_;
  std::vector<Pulse> pulses_;
};

const DeviceRegistration kMessaris("messaris", make_model<MessarisDevice>);

}  // namespace

// The gap to the limit obeys d(1 / gap)/dt = constant.
double messaris_ohm(const MessarisParameters& parameters, double ohm, double volt, double seconds) {
  const MessarisBranch& branch = volt > 0 ? parameters.positive : parameters.negative;
  const double gap_ohm = limit_ohm(branch, volt) - ohm;
  if (gap_ohm * volt <= 0 || seconds == 0) return ohm;
  const double dose_per_ohm =
      std::abs(branch.a_per_ohm_s) * std::expm1(std::abs(volt) / branch.t_V) * seconds;
  return limit_ohm(branch, volt) -
         std::copysign(1 / ((1 / std::abs(gap_ohm)) + dose_per_ohm), gap_ohm);
}

}  // namespace neuristor
