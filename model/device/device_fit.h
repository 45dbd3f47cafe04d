// A device from measured pulses.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/device/device_settings.h"

namespace neuristor {

struct PulseRecord {
  double volt = 0;
  double seconds = 0;
  double before_ohm = 0;
  double after_ohm = 0;
};

struct DeviceFit {
  DeviceSettings device;
  ConductanceRange measured;
  // Of the resistance, when the model is run freely from the start of each unbroken sequence.
  double rms_relative_error = 0;
  std::vector<std::string> warnings;
};

// A record whose `before` is the previous one's `after` continues its sequence. Both throw an Error
// unless there are pulses of each polarity.
[[nodiscard]] DeviceFit fit_messaris(std::span<const PulseRecord> records);
[[nodiscard]] DeviceFit fit_table(std::span<const PulseRecord> records);

}  // namespace neuristor
