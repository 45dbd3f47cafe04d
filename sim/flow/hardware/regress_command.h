// The constrained-random regression of the RTL, which needs no run and no data.
#pragma once

#include <string>
#include <vector>

#include "sim/flow/hardware/verification.h"

namespace neuristor {

struct RegressOptions : RtlOptions {
  std::vector<std::string> variants;  // If empty, all.
  int first_case = 0;
  int cases = 0;  // Of each variant.
  bool stops_at_failure = false;
  fs::path junit;     // If empty, none.
  fs::path coverage;  // Likewise.
};

// Takes the seed and the length of a waveform from the experiment.
[[nodiscard]] Json regress_command(const Experiment& experiment, const RegressOptions& options,
                                   const Context& context);

}  // namespace neuristor
