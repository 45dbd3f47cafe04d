#include "model/device/device.h"

#include <cmath>

#include "model/base/error.h"

namespace neuristor {

Pulse Device::best_of(std::span<const Pulse> pulses, double now_uS, double target_uS,
                      bool may_overshoot) const {
  Pulse best{.count = 0};
  double least_error_uS = may_overshoot ? INFINITY : std::abs(now_uS - target_uS);
  for (const Pulse& pulse : pulses) {
    if (may_overshoot && pulse.volt * (now_uS - target_uS) <= 0) continue;
    if (const double error_uS = std::abs(respond_uS(now_uS, pulse) - target_uS);
        error_uS < least_error_uS) {
      least_error_uS = error_uS;
      best = pulse;
    }
  }
  return best;
}

Pulse whole_pulse(const DeviceSettings& settings, Direction direction) {
  const auto own_or = [](double own, double usual) { return own != 0 ? own : usual; };
  if (direction == Direction::kSet)
    return {own_or(settings.set_V, -settings.write_V),
            own_or(settings.set_us, settings.pulse_us) * 1e-6};
  return {own_or(settings.reset_V, settings.write_V),
          own_or(settings.reset_us, settings.pulse_us) * 1e-6};
}

Pulse part_of_pulse(const DeviceSettings& settings, Direction direction, double seconds) {
  Pulse pulse = whole_pulse(settings, direction);
  pulse.seconds = seconds * (pulse.seconds / (settings.pulse_us * 1e-6));
  return pulse;
}

Direction direction_of(const DeviceSettings& settings, double volt) {
  const double set_V = whole_pulse(settings, Direction::kSet).volt;
  const double reset_V = whole_pulse(settings, Direction::kReset).volt;
  const bool sets =
      set_V * reset_V < 0 ? volt * set_V > 0 : std::abs(volt - set_V) < std::abs(volt - reset_V);
  return sets ? Direction::kSet : Direction::kReset;
}

double value_at(std::span<const double> pairs, double g_uS) {
  if (pairs.empty()) return 0;
  if (g_uS <= pairs[0]) return pairs[1];
  for (std::size_t at = 2; at < pairs.size(); at += 2) {
    if (g_uS < pairs[at])
      return std::lerp(pairs[at - 1], pairs[at + 1],
                       (g_uS - pairs[at - 2]) / (pairs[at] - pairs[at - 2]));
  }
  return pairs.back();
}

double relative_rate(double volt, double write_V, double nonlinearity_V) {
  if (std::abs(volt) == std::abs(write_V)) return 1;  // Nearly every call.
  return std::expm1(std::abs(volt) / nonlinearity_V) /
         std::expm1(std::abs(write_V) / nonlinearity_V);
}

std::unique_ptr<Device> make_device(const DeviceSettings& settings, ConductanceRange range) {
  if (const double set_V = whole_pulse(settings, Direction::kSet).volt;
      set_V == whole_pulse(settings, Direction::kReset).volt && settings.model != "table") {
    throw Error("SET and RESET are both {:g} V; change device.set_V or device.reset_V", set_V);
  }
  return DeviceRegistration::find(settings.model)(settings, range);
}

}  // namespace neuristor
