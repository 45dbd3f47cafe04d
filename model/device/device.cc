#include "neuristor/device/device.h"

#include <cmath>
#include <map>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"

namespace neuristor {
namespace {

std::map<std::string, DeviceFactory>& registry() {
  static std::map<std::string, DeviceFactory> factories;
  return factories;
}

}  // namespace

Pulse Device::best_of(std::span<const Pulse> pulses, double now_uS, double target_uS) const {
  Pulse best{.count = 0};
  double least_error_uS = std::abs(now_uS - target_uS);
  for (const Pulse& pulse : pulses) {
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

DeviceRegistration::DeviceRegistration(const char* name, DeviceFactory factory) noexcept {
  registry().emplace(name, factory);
}

std::vector<std::string> device_names() {
  std::vector<std::string> names;
  for (const auto& [name, factory] : registry()) names.push_back(name);
  return names;
}

std::unique_ptr<Device> make_device(const DeviceSettings& settings, ConductanceRange range) {
  const auto found = registry().find(settings.model);
  if (found == registry().end()) {
    throw Error("unknown device {}; did you mean {}?", settings.model,
                nearest(settings.model, device_names()));
  }
  return found->second(settings, range);
}

}  // namespace neuristor
