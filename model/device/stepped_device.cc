// "linear" and "soft_bounds": cells that each pulse moves by a small step. With asymmetry s, steps
// up are 1 + s times the nominal size, and steps down 1 - s times.
#include <algorithm>
#include <cmath>

#include "model/device/device.h"

namespace neuristor {
namespace {

// Both responses are functions of the dose: pulses times step size, in units of the whole range.
class SteppedDevice : public Device {
 public:
  SteppedDevice(const DeviceSettings& settings, ConductanceRange range)
      : settings_(settings), range_(range) {}

  [[nodiscard]] ConductanceRange reach() const override { return range_; }

  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    constexpr double kLargestDose = 10;  // Soft bounds are never quite reached.
    Pulse pulse{.volt = std::copysign(settings_.write_V, now_uS - target_uS),
                .seconds = settings_.pulse_us * 1e-6};
    const double room_now = room(now_uS, pulse);
    const double dose = room_now > 0 ? dose_between(room_now, room(target_uS, pulse)) : 0;
    pulse.count = static_cast<int>(std::lround(std::min(dose, kLargestDose) / dose_of(pulse)));
    return pulse;
  }

  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    const double room_now = room(now_uS, pulse);
    const double moved_uS = (room_now - room_after(room_now, dose_of(pulse))) * range_.span_uS();
    return now_uS - std::copysign(moved_uS, pulse.volt);
  }

 private:
  [[nodiscard]] virtual double room_after(double room, double dose) const = 0;
  [[nodiscard]] virtual double dose_between(double room, double target_room) const = 0;

  // The part of the range that is left in the pulse's direction.
  [[nodiscard]] double room(double g_uS, const Pulse& pulse) const {
    return std::max(0.0, pulse.volt < 0 ? range_.high_uS - g_uS : g_uS - range_.low_uS) /
           range_.span_uS();
  }

  [[nodiscard]] double dose_of(const Pulse& pulse) const {
    const double pulses = pulse.count * pulse.seconds / (settings_.pulse_us * 1e-6);
    return pulses * relative_rate(pulse.volt, settings_.write_V, settings_.nonlinearity_V) *
           (pulse.volt < 0 ? 1 + settings_.asymmetry : 1 - settings_.asymmetry) /
           settings_.pulse_steps;
  }

  DeviceSettings settings_;
  ConductanceRange range_;
};

class LinearDevice : public SteppedDevice {
 public:
  using SteppedDevice::SteppedDevice;

 private:
  [[nodiscard]] double room_after(double room, double dose) const override {
    return std::max(0.0, room - dose);
  }
  [[nodiscard]] double dose_between(double room, double target_room) const override {
    return room - target_room;
  }
};

// The step shrinks in proportion to the room that is left.
class SoftBoundsDevice : public SteppedDevice {
 public:
  using SteppedDevice::SteppedDevice;

 private:
  [[nodiscard]] double room_after(double room, double dose) const override {
    return room * std::exp(-dose);
  }
  [[nodiscard]] double dose_between(double room, double target_room) const override {
    return std::log(room / target_room);
  }
};

const DeviceRegistration kLinear("linear", make_model<LinearDevice>);
const DeviceRegistration kSoftBounds("soft_bounds", make_model<SoftBoundsDevice>);

}  // namespace
}  // namespace neuristor
