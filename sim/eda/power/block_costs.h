// The area of each block of a netlist, and the energy of its counted toggles.
#pragma once

#include <string>
#include <vector>

#include "sim/eda/gates/gate_simulator.h"
#include "sim/eda/power/slews.h"

namespace neuristor {

struct BlockSize {
  std::string name;
  int cells = 0;  // Without the clock gates and the macros.
  int flip_flops = 0;
  int clock_gates = 0;
  std::int64_t ram_bits = 0;
  double logic_um2 = 0;
  double ram_um2 = 0;
};

// A net belongs to the block that drives it.
struct BlockPower {
  double internal_mW = 0;
  double pins_mW = 0;
  double wires_mW = 0;
  double glitches_mW = 0;
  double leakage_mW = 0;
  double ram_mW = 0;  // All of a macro's, with its leakage and the nets that it drives.

  [[nodiscard]] double logic_mW() const {
    return internal_mW + pins_mW + wires_mW + glitches_mW + leakage_mW;
  }
  BlockPower& operator+=(const BlockPower& other);
};

// Both are in the order of the netlist's blocks.
[[nodiscard]] std::vector<BlockSize> block_sizes(const Netlist& netlist);

// Logic follows OpenSTA's rules, and a glitch costs what any other toggle does. A RAM's accesses
// are counted, since its enables and its clock are far from independent.
[[nodiscard]] std::vector<BlockPower> block_powers(const Layout& layout,
                                                   std::span<const NetTiming> nets,
                                                   const GateActivity& activity, double supply_V,
                                                   double clock_MHz);

}  // namespace neuristor
