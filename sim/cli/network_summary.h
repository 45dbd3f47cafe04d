// What `describe` and `settings` found, for people to read.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_description(const Json& result);
[[nodiscard]] std::string summarise_settings(const Json& result);

}  // namespace neuristor
