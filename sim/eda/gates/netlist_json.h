// Reads the netlist that Yosys writes.
#pragma once

#include <string_view>

#include "sim/eda/gates/netlist.h"
#include "sim/eda/liberty/cell_library.h"

namespace neuristor {

// The design is flat. Each bank of RAM becomes macros, side by side. Throws an Error unless every
// flip-flop runs on the rising edge of the clock, or of a gate behind it.
[[nodiscard]] Netlist read_netlist(std::string_view json, const std::string& top,
                                   const CellLibrary& library, const RamCatalogue& rams);

}  // namespace neuristor
