// A netlist with its wires and its clock tree, as it would be built.
#pragma once

#include <optional>

#include "sim/eda/layout/placement.h"

namespace neuristor {

struct Layout {
  Netlist netlist;
  std::optional<Placement> placement{};  // Without one, the wires come from a model.
  double area_um2 = 0;                   // With the space between the cells.
  double wire_um = 0;
  std::vector<double> wires_pF{};  // For each net.
};

// It is placed if the kit has the outlines of its cells. Warns if it has, but the placer is
// missing.
[[nodiscard]] Layout lay_out(Netlist netlist, const Pdk& pdk,
                             const std::function<void()>& on_placing);

}  // namespace neuristor
