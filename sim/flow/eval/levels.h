// The three answers about a network: its accuracy at each level, the RTL's verdict, and its cost.
#pragma once

#include "model/store/json.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

[[nodiscard]] Json mapping_to_json(const MappedNetwork& chip);

// Each as it applies. Samples without labels give no accuracy.
[[nodiscard]] Json measure_levels(TrainedRun& run, Dataset images);

// Counts by label, and then by answer. A last column is added if some sample has no answer.
[[nodiscard]] Json confusion_of(std::span<const int> answers, std::span<const int> labels);

}  // namespace neuristor
