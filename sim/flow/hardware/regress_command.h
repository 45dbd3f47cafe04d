// The constrained-random regression of the RTL, which needs no data.
#pragma once

#include <string>
#include <vector>

#include "sim/flow/hardware/verification.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

struct RegressOptions : RtlOptions {
  std::vector<std::string> variants;  // If empty, all.
  int first_case = 0;
  int cases = 0;  // Of each variant.
  bool stops_at_failure = false;
  fs::path junit;     // If empty, none.
  fs::path coverage;  // Likewise.
};

// On the core of a run, or of an experiment.
[[nodiscard]] Json regress_command(const RunQuery& query, const RegressOptions& options,
                                   const Context& context);

// On the project's own variants. Takes the seed and the length of a waveform from the experiment.
[[nodiscard]] Json regress_command(const Experiment& experiment, const RegressOptions& options,
                                   const Context& context);

}  // namespace neuristor
