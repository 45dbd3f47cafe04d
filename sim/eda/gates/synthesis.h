// Takes the RTL to a library's cells with Yosys, and keeps the result for the next time.
#pragma once

#include <string>

#include "sim/eda/gates/netlist.h"
#include "sim/eda/lockstep/lockstep.h"
#include "sim/eda/pdk/pdk.h"

namespace neuristor {

inline constexpr const char* kCoreModule = "neuristor_top";

// The clock decides how deep a RAM macro may be. Throws an Error for any warning, latch or undriven
// wire.
[[nodiscard]] Netlist synthesize(const CoreChoice& core, const CoreVariant& variant, const Pdk& pdk,
                                 double clock_MHz, const std::string& top = kCoreModule);

}  // namespace neuristor
