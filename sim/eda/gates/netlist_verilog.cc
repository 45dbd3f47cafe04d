#include "sim/eda/gates/netlist_verilog.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

namespace neuristor {
namespace {

std::string name_of(Net net) {
  return net < 2 ? fmt::format("1'b{}", net) : fmt::format("n{}", net);
}

std::string bus_of(const Nets& nets) {
  if (nets.size() == 1) return name_of(nets[0]);
  std::vector<std::string> names(nets.size());
  std::ranges::transform(nets, names.rbegin(), name_of);
  return fmt::format("{{{}}}", fmt::join(names, ", "));
}

struct ModuleText {
  std::vector<std::string> ports;
  std::string declarations;
  std::string body;

  void add_port(const std::string& name, const Nets& nets, bool is_input) {
    const bool is_bus = nets.size() > 1;
    ports.push_back(name);
    declarations += fmt::format("  {} {}{};\n", is_input ? "input" : "output",
                                is_bus ? fmt::format("[{}:0] ", nets.size() - 1) : "", name);
    for (std::size_t bit = 0; bit < nets.size(); ++bit) {
      std::string target = is_bus ? fmt::format("{}[{}]", name, bit) : name;
      std::string source = name_of(nets[bit]);
      if (is_input) std::swap(target, source);
      body += fmt::format("  assign {} = {};\n", target, source);
    }
  }

  void add_cell(const Instance& cell, const CellType& type, const std::string& name) {
    std::map<std::string, Nets> buses;  // A macro's pins, such as A_DIN[3], are the bits of one.
    for (const auto& [pins, nets] :
         {std::tie(type.inputs, cell.inputs), std::tie(type.outputs, cell.outputs)}) {
      for (std::size_t pin = 0; pin < nets.size(); ++pin)
        buses[pins[pin].name.substr(0, pins[pin].name.find('['))].push_back(nets[pin]);
    }
    std::vector<std::string> connections;
    connections.reserve(buses.size());
    for (const auto& [bus, nets] : buses)
      connections.push_back(fmt::format(".{}({})", bus, bus_of(nets)));
    body += fmt::format("  {} {} ({});\n", type.name, name, fmt::join(connections, ", "));
  }
};

}  // namespace

std::string instance_name(const Netlist& netlist, std::size_t index) {
  return fmt::format("{}_c{}", netlist.cells[index].name, index);
}

std::string netlist_to_verilog(const Netlist& netlist) {
  ModuleText text;
  for (const auto& [name, nets] : netlist.inputs) text.add_port(name, nets, true);
  for (const auto& [name, nets] : netlist.outputs) text.add_port(name, nets, false);
  for (Net net = 2; net < netlist.net_count; ++net)
    text.declarations += fmt::format("  wire n{};\n", net);
  for (std::size_t index = 0; const Instance& cell : netlist.cells)
    text.add_cell(cell, netlist.type_of(cell), instance_name(netlist, index++));
  return fmt::format("module {} (\n  {}\n);\n{}{}endmodule\n", netlist.top,
                     fmt::join(text.ports, ",\n  "), text.declarations, text.body);
}

}  // namespace neuristor
