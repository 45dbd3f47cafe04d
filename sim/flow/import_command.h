// Another tool's files as an experiment.
#pragma once

#include <string>
#include <vector>

#include "neuristor/flow/output_file.h"
#include "neuristor/store/json.h"
#include "neuristor/store/neuropack_import.h"

namespace neuristor {

[[nodiscard]] Json import_command(const NeuroPackFiles& files,
                                  const std::vector<std::string>& overrides, OutputFile out);

}  // namespace neuristor
