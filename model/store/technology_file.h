// Technology constants as TOML files.
#pragma once

#include <filesystem>

#include "model/cost/technology.h"

namespace neuristor {

// Changes the constants that the file has. Each is a table with `value`, `basis` and `source`, or a
// bare number, which counts as an estimate.
void read_technology(const std::filesystem::path& path, Technology& technology);

// The project's own constants, with its RAM model scaled to the cells, and then those of `changes`,
// which may be empty.
[[nodiscard]] Technology load_technology(const std::filesystem::path& changes,
                                         const Process& cells = kFittedProcess);

}  // namespace neuristor
