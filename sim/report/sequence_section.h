// The first few sequences, with their true classes and each level's answers.
#pragma once

#include "model/store/json.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

inline constexpr int kShownSequences = 4;

// Empty unless the samples are sequences.
[[nodiscard]] Json sequence_section(TrainedRun& run, Dataset samples);

}  // namespace neuristor
