#include "sim/eda/layout/layout.h"

#include "model/base/warning.h"
#include "sim/eda/layout/buffering.h"

namespace neuristor {

Layout lay_out(Netlist netlist, const Pdk& pdk, const std::function<void()>& on_placing) {
  Layout layout{std::move(netlist)};
  if (!pdk.outlines.empty() && find_placer().empty()) {
    warn(
        "the core is not placed, so its wires come from a model; for the placer, run: pip install "
        "coloquinte");
  } else if (!pdk.outlines.empty()) {
    layout.placement = place(layout.netlist, pdk, on_placing);
  }
  Placement* placement = layout.placement ? &*layout.placement : nullptr;
  const Wiring wiring(layout.netlist, pdk, placement);
  add_buffers(layout.netlist, pdk.typical, wiring, placement);
  if (placement != nullptr) legalise(layout.netlist, pdk, *placement);

  layout.area_um2 = wiring.core_um2();
  for (const auto& [driver, sinks] : wiring.ends_of(layout.netlist)) {
    const double um = wiring.length_um(driver, sinks);
    layout.wire_um += um;
    layout.wires_pF.push_back(um * wiring.pF_per_um());
  }
  return layout;
}

}  // namespace neuristor
