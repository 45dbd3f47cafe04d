// The digital core's cost for one inference. Its time is the golden model's cycles.
#pragma once

#include "model/cost/designs.h"
#include "sim/flow/io/output_file.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

struct CostedCore {
  CoreCost cost;
  Json method;  // How it was found, and its figures before any scaling.
};

// For each layer, from a read until its first codes.
[[nodiscard]] std::vector<int> conversion_cycles_of(TrainedRun& run, const Technology& technology);

// From its layout, and the toggles of its gates. It writes both into `out`, if that names a folder.
// Throws an Error if the netlist differs from the golden model.
[[nodiscard]] CostedCore cost_from_gates(TrainedRun& run, const Dataset& samples,
                                         const OutputFile& out);

[[nodiscard]] CostedCore quick_core_cost(TrainedRun& run, const Dataset& samples);

}  // namespace neuristor
