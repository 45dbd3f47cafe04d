// The core that a run needs, for another team's flow.
#pragma once

#include "sim/eda/lockstep/build_cache.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

// Its sources, a file list, the C header, and the run's registers and tiles as memory images.
[[nodiscard]] Files core_files(TrainedRun& run);

// The same, with vectors and a testbench for the images from `first_sample` on.
[[nodiscard]] Files vector_files(TrainedRun& run, const Dataset& images, int first_sample);

}  // namespace neuristor
