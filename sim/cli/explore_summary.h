// An exploration's front and its chosen design, as text.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_explore(const Json& result);

}  // namespace neuristor
