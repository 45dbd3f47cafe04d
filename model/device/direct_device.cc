// "ideal" and "levels": cells that one write takes to any conductance, or to one of a few.
#include <algorithm>
#include <cmath>

#include "model/device/device.h"

namespace neuristor {
namespace {

class IdealDevice : public Device {
 public:
  IdealDevice(const DeviceSettings& settings, ConductanceRange range)
      : settings_(settings), range_(range) {}

  [[nodiscard]] ConductanceRange reach() const override { return range_; }
  [[nodiscard]] bool is_incremental() const override { return false; }

  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    Pulse pulse = whole_pulse(settings_, direction_to(target_uS, now_uS));
    pulse.aim_uS = target_uS;
    return pulse;
  }

  // A pulse moves a cell towards its aim, but never against its own polarity.
  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    const Direction direction = direction_of(settings_, pulse.volt);
    if (direction != direction_to(pulse.aim_uS, now_uS)) return now_uS;
    const double part =
        relative_rate(pulse.volt, whole_pulse(settings_, direction).volt, settings_.nonlinearity_V);
    return std::lerp(now_uS, pulse.aim_uS, std::min(part, 1.0));
  }

 private:
  DeviceSettings settings_;
  ConductanceRange range_;
};

class LevelsDevice : public IdealDevice {
 public:
  LevelsDevice(const DeviceSettings& settings, ConductanceRange range)
      : IdealDevice(settings, range),
        low_uS_(range.low_uS),
        step_uS_(range.span_uS() / (settings.levels - 1)) {}

  [[nodiscard]] double nearest_state_uS(double target_uS) const override {
    return low_uS_ + (step_uS_ * std::round((target_uS - low_uS_) / step_uS_));
  }

 private:
  double low_uS_;
  double step_uS_;
};

const DeviceRegistration kIdeal("ideal", make_model<IdealDevice>);
const DeviceRegistration kLevels("levels", make_model<LevelsDevice>);

}  // namespace
}  // namespace neuristor
