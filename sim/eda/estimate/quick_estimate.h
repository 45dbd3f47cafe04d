// The core's cost in the built-in cells, without synthesis: a weighted sum of what it has and does.
// model/cost/quick_fit.txt has the weights, which are fitted to full estimates.
#pragma once

#include <map>
#include <string>

#include "model/cost/designs.h"
#include "sim/eda/estimate/core_traffic.h"

namespace neuristor {

using Terms = std::map<std::string, double>;

struct QuickEstimate {
  std::vector<Part> parts;  // The logic, with its wires, clock tree and space; and the memory.
  Terms area_terms;
  Terms energy_terms;
};

[[nodiscard]] QuickEstimate estimate_quickly(const CoreVariant& variant, const CoreProgram& program,
                                             const GoldenRun& run, const Technology& technology,
                                             double clock_MHz);

}  // namespace neuristor
