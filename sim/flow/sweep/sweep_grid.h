// The points of a sweep.
#pragma once

#include <string>
#include <vector>

#include "model/store/json.h"

namespace neuristor {

// One "key=value" for each axis.
using SweepPoint = std::vector<std::string>;

// Each axis is "key=a,b,c"; commas inside brackets belong to a value. The last axis varies fastest.
// No axes give one empty point.
[[nodiscard]] std::vector<SweepPoint> grid_of(const std::vector<std::string>& axes);

[[nodiscard]] Json settings_of(const SweepPoint& point);

}  // namespace neuristor
