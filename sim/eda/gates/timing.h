// Static timing of a netlist with OpenSTA, before layout: an ideal clock and reset, and no wires.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/cost/technology.h"
#include "sim/eda/gates/netlist.h"
#include "sim/eda/lockstep/build_cache.h"

namespace neuristor {

struct Timing {
  double slack_ns = 0;
  // Of the paths that end in each block. Those that end on a port count only in the whole.
  std::vector<std::optional<double>> block_slacks_ns;
  std::string worst_path;  // As OpenSTA reports it.
};

// The SDC of neuristor_top, for any library.
[[nodiscard]] std::string core_constraints(double period);

// netlist.v, macros.lib and constraints.sdc. A fifth of the period is left outside each port.
[[nodiscard]] Files timing_files(const Netlist& netlist, const CellLibrary& library,
                                 const RamModel& ram, double clock_MHz);

[[nodiscard]] Timing analyse_timing(const Netlist& netlist, const CellLibrary& library,
                                    const RamModel& ram, double clock_MHz);

}  // namespace neuristor
