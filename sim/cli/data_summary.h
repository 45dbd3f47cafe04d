// What a data set holds, how a user's own samples were read, and what was chosen for them.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

// Empty for any other data.
[[nodiscard]] std::string own_data_lines(const Json& result);

[[nodiscard]] std::string summarise_data(const Json& result);

}  // namespace neuristor
