#include "sim/eda/power/saif.h"

#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "model/base/text.h"
#include "sim/eda/gates/netlist_verilog.h"

namespace neuristor {

std::string activity_to_saif(const Netlist& netlist, const GateActivity& activity,
                             double clock_MHz) {
  const double duration_ps = std::round(activity.cycles * 1e6 / clock_MHz);
  std::string text = fmt::format(
      "(SAIFILE\n(SAIFVERSION \"2.0\")\n(DIRECTION \"backward\")\n(DIVIDER / )\n(TIMESCALE 1 "
      "ps)\n(DURATION {:.0f})\n(INSTANCE {}\n",
      duration_ps, netlist.top);
  for (std::size_t index = 0; const Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    text += fmt::format("(INSTANCE {} (NET\n", instance_name(netlist, index++));
    for (const auto& [pins, nets] :
         {std::tie(type.inputs, cell.inputs), std::tie(type.outputs, cell.outputs)}) {
      for (std::size_t pin = 0; pin < nets.size(); ++pin) {
        std::string name = pins[pin].name;
        replace_all(name, "[", "\\[");
        replace_all(name, "]", "\\]");
        const double high_ps = std::round(activity.duties[nets[pin]] * duration_ps);
        text += fmt::format(" ({} (T0 {:.0f}) (T1 {:.0f}) (TC {:.0f}))\n", name,
                            duration_ps - high_ps, high_ps, activity.toggles[nets[pin]]);
      }
    }
    text += "))\n";
  }
  return text + "))\n";
}

}  // namespace neuristor
