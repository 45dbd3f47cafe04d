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
    const Direction direction = direction_to(target_uS, now_uS);
    Pulse pulse = whole_pulse(settings_, direction);
    const double room_now = room(now_uS, direction);
    const double dose = room_now > 0 ? dose_between(room_now, room(target_uS, direction)) : 0;
    pulse.count =
        static_cast<int>(std::lround(std::min(dose, kLargestDose) / dose_of(pulse, direction)));
    return pulse;
  }

  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    const Direction direction = direction_of(settings_, pulse.volt);
    const double room_now = room(now_uS, direction);
    const double moved_uS =
        (room_now - room_after(room_now, dose_of(pulse, direction))) * range_.span_uS();
    return direction == Direction::kSet ? now_uS + moved_uS : now_uS - moved_uS;
  }

 private:
  [[nodiscard]] virtual double room_after(double room, double dose) const = 0;
  [[nodiscard]] virtual double dose_between(double room, double target_room) const = 0;

  // The part of the range that is left in that direction.
  [[nodiscard]] double room(double g_uS, Direction direction) const {
    return std::max(0.0,
                    direction == Direction::kSet ? range_.high_uS - g_uS : g_uS - range_.low_uS) /
           range_.span_uS();
  }

  [[nodiscard]] double dose_of(const Pulse& pulse, Direction direction) const {
    const Pulse whole = whole_pulse(settings_, direction);
    const double pulses = pulse.count * pulse.seconds / whole.seconds;
    return pulses * relative_rate(pulse.volt, whole.volt, settings_.nonlinearity_V) *
           (direction == Direction::kSet ? 1 + settings_.asymmetry : 1 - settings_.asymmetry) /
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
