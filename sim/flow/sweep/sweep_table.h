// A sweep's points as a table.
#pragma once

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string points_to_csv(const Json& points);

}  // namespace neuristor
