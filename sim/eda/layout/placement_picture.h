// A placed core as SVG, with a colour for each of its largest blocks.
#pragma once

#include <string>

#include "sim/eda/layout/placement.h"

namespace neuristor {

[[nodiscard]] std::string placement_to_svg(const Netlist& netlist, const Placement& placement);

}  // namespace neuristor
