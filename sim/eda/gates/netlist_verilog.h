// A netlist as structural Verilog that OpenSTA reads.
#pragma once

#include <string>

#include "sim/eda/gates/netlist.h"

namespace neuristor {

// Each instance's name ends in _c and its cell's index, _r and its RAM's, or _g and its gate's.
[[nodiscard]] std::string netlist_to_verilog(const Netlist& netlist);

}  // namespace neuristor
