// Another tool's files as an experiment.
#pragma once

#include <string>
#include <vector>

#include "model/frontend/neuropack/neuropack_import.h"
#include "model/store/json.h"
#include "sim/flow/io/output_file.h"

namespace neuristor {

[[nodiscard]] Json import_command(const NeuroPackFiles& files,
                                  const std::vector<std::string>& overrides, OutputFile out);

}  // namespace neuristor
