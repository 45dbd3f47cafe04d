// Reads measurements as they were saved. docs/reference/measurements.md lists the layouts.
#pragma once

#include <filesystem>
#include <span>

#include "model/measure/measured_table.h"

namespace neuristor {

// A folder stands for the tables in it. Warns of hints that no file needed.
[[nodiscard]] Measurements read_measurements(std::span<const std::filesystem::path> paths,
                                             const MeasurementHints& hints = {});

}  // namespace neuristor
