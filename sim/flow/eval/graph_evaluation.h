// An imported graph at each level.
#pragma once

#include "sim/flow/eval/evaluation.h"

namespace neuristor {

// With data.input, the details have each sample's `output`. The rtl level has `signals` too. Warns
// of silent outputs, and of what the core's words and converters lose.
[[nodiscard]] Evaluation evaluate_graph(TrainedRun& run, Level level, const Dataset& samples);

}  // namespace neuristor
