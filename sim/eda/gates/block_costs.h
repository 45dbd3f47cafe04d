// The area of each block of a netlist, and the energy of its counted toggles.
#pragma once

#include <string>
#include <vector>

#include "model/cost/technology.h"
#include "sim/eda/gates/gate_simulator.h"

namespace neuristor {

struct BlockCost {
  std::string name;
  int cells = 0;
  int flip_flops = 0;
  int clock_gates = 0;
  std::int64_t ram_bits = 0;
  double logic_um2 = 0;
  double ram_um2 = 0;
  double leakage_mW = 0;
  double logic_pJ_per_cycle = 0;
  double ram_pJ_per_cycle = 0;
};

// In the order of the netlist's blocks. Without any activity, the energies are 0. A toggle costs
// each pin on the net half of C V^2, and what the library gives for that pin's edge.
[[nodiscard]] std::vector<BlockCost> block_costs(const Netlist& netlist, double supply_V,
                                                 const RamModel& ram_model,
                                                 const GateActivity& activity = {});

}  // namespace neuristor
