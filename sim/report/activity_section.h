// One sample's membranes and spikes at each level, and how far fixed point strays.
#pragma once

#include "model/store/json.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

// Of the first sample. The RTL is traced only if `with_rtl`.
[[nodiscard]] Json activity_section(TrainedRun& run, const Dataset& samples, bool with_rtl);

}  // namespace neuristor
