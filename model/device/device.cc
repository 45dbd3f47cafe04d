#include "model/device/device.h"

#include <cmath>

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

double relative_rate(double volt, double write_V, double nonlinearity_V) {
  if (std::abs(volt) == std::abs(write_V)) return 1;  // Nearly every call.
  return std::expm1(std::abs(volt) / nonlinearity_V) /
         std::expm1(std::abs(write_V) / nonlinearity_V);
}

std::unique_ptr<Device> make_device(const DeviceSettings& settings, ConductanceRange range) {
  return DeviceRegistration::find(settings.model)(settings, range);
}

}  // namespace neuristor
