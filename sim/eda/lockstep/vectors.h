// Records a batch as stimuli and expected outputs, with a testbench that any simulator can run.
#pragma once

#include "sim/eda/lockstep/build_cache.h"
#include "sim/eda/lockstep/testbench.h"

namespace neuristor {

// stimuli.mem, expected.mem and neuristor_tb.sv. The expected values are the golden model's. Throws
// an Error if the build differs from them.
[[nodiscard]] Files record_vectors(BatchPlan batch, const CoreBuild& build, Tiles& tiles);

}  // namespace neuristor
