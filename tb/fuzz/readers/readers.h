// Every reader of a user's files, as a function of the folder that holds them.
#pragma once

#include <functional>
#include <string>

#include "model/base/files.h"

namespace neuristor {

using Reader = std::function<void(const fs::path& folder)>;

// tb/cli/samples.py has good files for each, under the same name.
[[nodiscard]] Reader reader_named(const std::string& name);

}  // namespace neuristor
