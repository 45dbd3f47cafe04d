// Takes the RTL to a library's cells with Yosys, and keeps the result for the next time.
#pragma once

#include <string>

#include "sim/eda/gates/netlist.h"
#include "sim/eda/lockstep/lockstep.h"

namespace neuristor {

inline constexpr const char* kCoreModule = "neuristor_top";

// RAMs and clock gates stay macros. Throws an Error for any warning, latch or undriven wire.
[[nodiscard]] Netlist synthesize(const CoreChoice& core, const CoreVariant& variant,
                                 const CellLibrary& library, const std::string& top = kCoreModule);

}  // namespace neuristor
