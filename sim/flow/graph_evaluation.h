// An imported graph at each level.
#pragma once

#include "neuristor/flow/evaluation.h"

namespace neuristor {

// With data.input, the details have each sample's `output`.
[[nodiscard]] Evaluation evaluate_graph(TrainedRun& run, Level level, const ImageSet& samples);

}  // namespace neuristor
