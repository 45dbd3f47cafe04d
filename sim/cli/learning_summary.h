// What online learning cost and reached, for people to read.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string learning_summary(const Json& learning);

}  // namespace neuristor
