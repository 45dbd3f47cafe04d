// Static timing with OpenSTA, in the slow corner. Wires are loads, and the clock has no skew.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/eda/layout/layout.h"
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

// netlist.v, constraints.sdc and wires.sdc. A fifth of the period is left outside each port.
[[nodiscard]] Files timing_files(const Layout& layout, const Pdk& pdk, double clock_MHz);

[[nodiscard]] Timing analyse_timing(const Layout& layout, const Pdk& pdk, double clock_MHz);

}  // namespace neuristor
