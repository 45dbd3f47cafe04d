// What a chip needs around the core that runs a network: a driver, tiles to simulate, constraints.
#pragma once

#include "sim/eda/lockstep/build_cache.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

// The files of integration/, with those that describe this run to them.
[[nodiscard]] Files integration_files(TrainedRun& run);

}  // namespace neuristor
