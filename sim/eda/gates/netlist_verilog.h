// A netlist as structural Verilog that OpenSTA reads.
#pragma once

#include <string>

#include "sim/eda/gates/netlist.h"

namespace neuristor {

// It ends in _c and the cell's index. A net's name is n and its number.
[[nodiscard]] std::string instance_name(const Netlist& netlist, std::size_t index);

[[nodiscard]] std::string netlist_to_verilog(const Netlist& netlist);

}  // namespace neuristor
