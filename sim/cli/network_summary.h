// What `describe` found, for people to read.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_description(const Json& result);

}  // namespace neuristor
