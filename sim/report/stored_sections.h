// The parts of a report that come from what a folder holds. Each is null if there is nothing.
#pragma once

#include "model/ir/mapping.h"
#include "model/store/json.h"
#include "model/store/run_folder.h"

namespace neuristor {

// Conductances and, where the tiles have learnt, each cell's pulses.
[[nodiscard]] Json tiles_section(const MappedNetwork& chip, std::span<const double> cell_pulses);

[[nodiscard]] Json probes_section(const RunFolder& run);

// The points of the folder's own sweep, and of those in it. Given the checksum of a run's weights,
// it leaves out the sweeps of other weights.
[[nodiscard]] Json sweeps_section(const fs::path& folder,
                                  const std::optional<std::string>& weights = std::nullopt);

[[nodiscard]] Json settings_section(const Experiment& experiment);

}  // namespace neuristor
