// Where each cell of a netlist lies. RAM macros are stacked along the bottom and the top, and the
// placer Coloquinte puts the cells between them.
#pragma once

#include <functional>
#include <vector>

#include "sim/eda/gates/netlist.h"
#include "sim/eda/pdk/pdk.h"

namespace neuristor {

struct Placement {
  double width_um = 0;
  double height_um = 0;
  double row_um = 0;
  std::vector<Outline> outlines{};  // For each type.
  std::vector<Point> centres{};     // For each cell.

  // A macro's pins face the middle of the core. A cell's are all taken to be at its centre.
  [[nodiscard]] Point pin(const Netlist& netlist, int cell, const std::string& name) const;
};

// Its name or path, or nothing if it is neither beside this program nor on the PATH.
[[nodiscard]] std::string find_placer();

// Calls `on_miss` unless the result is in the cache.
[[nodiscard]] Placement place(const Netlist& netlist, const Pdk& pdk,
                              const std::function<void()>& on_miss);

// Moves cells as little as it can, so that those which were added since overlap none.
void legalise(const Netlist& netlist, const Pdk& pdk, Placement& placement);

}  // namespace neuristor
