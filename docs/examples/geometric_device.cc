// "geometric": a cell whose conductance each pulse multiplies, or divides, by one factor.
#include <cmath>

#include "neuristor/device/device.h"

namespace neuristor {
namespace {

constexpr Parameter kFactor{"geometric.factor", 1.01, 1.0001, 10};

class GeometricDevice : public Device {
 public:
  GeometricDevice(const DeviceSettings& settings, ConductanceRange range)
      : settings_(settings), range_(range), log_factor_(std::log(settings.parameters[kFactor])) {}

  [[nodiscard]] ConductanceRange reach() const override { return range_; }

  // A positive pulse lowers the conductance.
  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    const double pulses = std::log(now_uS / target_uS) / log_factor_;
    return {.volt = std::copysign(settings_.write_V, pulses),
            .seconds = settings_.pulse_us * 1e-6,
            .count = static_cast<int>(std::lround(std::abs(pulses)))};
  }

  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    const double pulses = pulse.count * pulse.seconds / (settings_.pulse_us * 1e-6) *
                          relative_rate(pulse.volt, settings_.write_V, settings_.nonlinearity_V);
    return range_.clamp(now_uS * std::exp(-std::copysign(pulses, pulse.volt) * log_factor_));
  }

 private:
  DeviceSettings settings_;
  ConductanceRange range_;
  double log_factor_;
};

const DeviceRegistration kGeometric("geometric", make_model<GeometricDevice>, {kFactor});

}  // namespace
}  // namespace neuristor
