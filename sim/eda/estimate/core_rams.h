// The RAMs of a core, without synthesis. Tests hold their shapes to the RTL's.
#pragma once

#include <vector>

#include "model/cost/ram_macros.h"
#include "model/golden/core_variant.h"
#include "sim/eda/estimate/core_traffic.h"

namespace neuristor {

// With the accesses of one sample, while the core only classifies.
[[nodiscard]] std::vector<RamUse> core_rams(const CoreVariant& variant, const CoreProgram& program,
                                            const CoreTraffic& traffic);

// Of a core with whole pulses. They have no accesses yet.
[[nodiscard]] RamUse carry_rams(const CoreVariant& variant);
[[nodiscard]] RamUse row_list_ram(const CoreVariant& variant);

}  // namespace neuristor
