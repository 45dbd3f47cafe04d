// What a result says about where it came from.
#pragma once

#include "model/base/level.h"
#include "model/frontend/toml/experiment.h"
#include "model/store/json.h"
#include "model/store/run_folder.h"

namespace neuristor {

// The seed, the chip, and each non-ideality and mitigation that is on at that level, by its key.
[[nodiscard]] Json conditions_of(const Experiment& experiment, Level level);
// For a result that has every level, of which only the crossbar level has analog neurons.
[[nodiscard]] Json conditions_of_all_levels(const Experiment& experiment, bool has_fixed_level);

// The run, its data and its conditions.
[[nodiscard]] Json identity_of(const RunFolder& folder, const Experiment& experiment, Level level);

// Adds how the run's data was read, what was chosen for it and the warnings so far, and stores the
// results in the run.
[[nodiscard]] Json saved(const RunFolder& folder, Json results);

}  // namespace neuristor
