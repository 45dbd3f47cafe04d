// From files of measurements to a device file.
#pragma once

#include "model/measure/measured_table.h"
#include "model/store/json.h"
#include "sim/flow/io/output_file.h"

namespace neuristor {

struct FitRequest {
  std::vector<fs::path> files;
  std::string model;  // Empty for the one that suits the pulses.
  MeasurementHints hints;
  OutputFile out;  // By default NAME-MODEL.toml, in this folder.
};

// Beside what --json prints, `plots` has the data and the model for a page.
[[nodiscard]] Json fit_command(FitRequest request);

}  // namespace neuristor
