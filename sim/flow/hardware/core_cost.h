// The digital core's cost for one inference: area from synthesis, energy from the toggles of its
// gates, and time from the cycles of its RTL.
#pragma once

#include "model/cost/designs.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

// For each layer, from a read until its first codes.
[[nodiscard]] std::vector<int> conversion_cycles_of(TrainedRun& run, const Technology& technology);

// `method` gets what was measured, before any scaling. Throws an Error if the RTL or the netlist
// differs from the golden model.
[[nodiscard]] CoreCost measure_core(TrainedRun& run, const Dataset& samples, const CostBasis& basis,
                                    Json& method);

}  // namespace neuristor
