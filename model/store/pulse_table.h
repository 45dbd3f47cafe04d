// Measured pulses, from a table with named columns. docs/devices.md lists the names and units.
#pragma once

#include <filesystem>
#include <vector>

#include "model/device/device_fit.h"

namespace neuristor {

// Without a column for the resistance before each pulse, the rows are one sequence, and the first
// gives only its start.
[[nodiscard]] std::vector<PulseRecord> read_pulse_table(const std::filesystem::path& path);

}  // namespace neuristor
