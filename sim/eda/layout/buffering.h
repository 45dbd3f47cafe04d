// Builds the clock tree, and a tree of buffers for any other net that is too much for its driver.
#pragma once

#include "sim/eda/layout/wiring.h"

namespace neuristor {

inline constexpr const char* kClockTreeBlock = "clock_tree";

// A placement, if there is one, gets a place for each new buffer. The trees limit the slews; they
// are not balanced for skew.
void add_buffers(Netlist& netlist, const CellLibrary& library, const Wiring& wiring,
                 Placement* placement);

}  // namespace neuristor
