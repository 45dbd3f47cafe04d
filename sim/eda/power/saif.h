// Counted toggles as SAIF, which other power tools read.
#pragma once

#include <string>

#include "sim/eda/gates/gate_simulator.h"

namespace neuristor {

// For each pin of the netlist as netlist_to_verilog names it, without the glitches.
[[nodiscard]] std::string activity_to_saif(const Netlist& netlist, const GateActivity& activity,
                                           double clock_MHz);

}  // namespace neuristor
