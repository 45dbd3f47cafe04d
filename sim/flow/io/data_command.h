// What a recording or a data set holds.
#pragma once

#include <string>
#include <vector>

#include "model/store/json.h"
#include "sim/flow/io/output_file.h"

namespace neuristor {

// Reads everything, so a damaged file shows here. With a path in `out`, also writes a recording's
// events as npz.
[[nodiscard]] Json data_command(const fs::path& path, const std::vector<std::string>& overrides,
                                const OutputFile& out);

}  // namespace neuristor
