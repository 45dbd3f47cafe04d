// A run's chip in another tool's format.
#pragma once

#include <string>

#include "sim/flow/io/output_file.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

struct ExportOptions {
  std::string format;  // "nir", "npz", "spice", "rtl" or "vectors"
  OutputFile out;      // By default, in the run folder.
  int image = 0;       // The test image that drives a netlist, or the first of the vectors.
};

// For a netlist, the result also has the crossbar level's output voltages, without read noise.
[[nodiscard]] Json export_command(const RunQuery& query, ExportOptions options,
                                  const Context& context);

}  // namespace neuristor
