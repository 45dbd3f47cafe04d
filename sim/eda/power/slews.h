// Each net's load, slew and delay, in the corner of the netlist's cells.
#pragma once

#include "sim/eda/layout/layout.h"

namespace neuristor {

struct NetTiming {
  ByEdge<double> load_pF{};  // With the wire.
  ByEdge<double> slew_ns{};  // The worst of its driver's arcs.
  double delay_ns = 0;       // The mean of them.
};

// The smallest buffer drives each input.
[[nodiscard]] std::vector<NetTiming> propagate_slews(const Layout& layout, const Pdk& pdk);

}  // namespace neuristor
