#include "sim/eda/power/slews.h"

#include <algorithm>

namespace neuristor {
namespace {

double causing_slew_ns(const ByEdge<double>& input_ns, Sense sense, int edge) {
  if (sense == Sense::kEither) return std::ranges::max(input_ns);
  if (sense == Sense::kRisingEdge) return input_ns[0];
  return input_ns[sense == Sense::kPositive ? edge : 1 - edge];
}

// An input that is tied has no edges.
void drive(const CellPin& output, const Nets& inputs, const std::vector<NetTiming>& nets,
           NetTiming& net) {
  int edges = 0;
  for (const Arc& arc : output.arcs) {
    if (!inputs.empty() && inputs[arc.input] < 2) continue;
    for (const int edge : {0, 1}) {
      if (arc.delay_ns[edge].values == LookupTable().values)
        continue;  // It has only the other edge.
      const double slew_ns =
          inputs.empty() ? 0 : causing_slew_ns(nets[inputs[arc.input]].slew_ns, arc.sense, edge);
      net.slew_ns[edge] =
          std::max(net.slew_ns[edge], arc.slew_ns[edge].at(slew_ns, net.load_pF[edge]));
      net.delay_ns +=
          (std::max(0.0, arc.delay_ns[edge].at(slew_ns, net.load_pF[edge])) - net.delay_ns) /
          ++edges;
    }
  }
}

}  // namespace

std::vector<NetTiming> propagate_slews(const Layout& layout, const Pdk& pdk) {
  const Netlist& netlist = layout.netlist;
  std::vector<NetTiming> nets(netlist.net_count);
  const auto add_load = [&](Net net, const ByEdge<double>& pF) {
    for (const int edge : {0, 1}) nets[net].load_pF[edge] += pF[edge];
  };
  for (Net net = 0; const double pF : layout.wires_pF) add_load(net++, {pF, pF});
  for (const Instance& cell : netlist.cells) {
    for (int pin = 0; const Net net : cell.inputs)
      add_load(net, netlist.type_of(cell).inputs[pin++].capacitance_pF);
  }
  const double port_pF = pdk.port_load_pF();
  for (const auto& [name, bits] : netlist.outputs) {
    for (const Net net : bits) add_load(net, {port_pF, port_pF});
  }

  const CellType buffer = pdk.typical.buffers().front();
  for (const auto& [name, bits] : netlist.inputs) {
    for (const Net net : bits) drive(buffer.outputs[0], {}, nets, nets[net]);
  }
  for (const int index : netlist.cells_in_order()) {
    const Instance& cell = netlist.cells[index];
    for (int pin = 0; const Net net : cell.outputs)
      drive(netlist.type_of(cell).outputs[pin++], cell.inputs, nets, nets[net]);
  }
  return nets;
}

}  // namespace neuristor
