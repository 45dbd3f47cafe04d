#include "sim/eda/gates/netlist_verilog.h"

#include <fmt/format.h>

#include <algorithm>

namespace neuristor {
namespace {

std::string name_of(Net net) {
  return net < 2 ? fmt::format("1'b{}", net) : fmt::format("n{}", net);
}

std::string bus_of(const Nets& nets) {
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

  void add_cell(const Instance& cell, const CellType& type, int index) {
    std::vector<std::string> pins;
    const auto connect = [&](const std::vector<CellPin>& cell_pins, const Nets& nets) {
      for (std::size_t pin = 0; pin < nets.size(); ++pin) {
        pins.push_back(fmt::format(".{}({})", cell_pins[pin].name, name_of(nets[pin])));
      }
    };
    connect(type.inputs, cell.inputs);
    connect(type.outputs, cell.outputs);
    body += fmt::format("  {} {}_c{} ({});\n", type.name, cell.name, index, fmt::join(pins, ", "));
  }

  void add_ram(const Ram& ram, int index) {
    body += fmt::format(
        "  {} {}_r{} (.clk_i({}), .write_i({}), .write_address_i({}), .write_data_i({}), "
        ".read_i({}), .read_address_i({}), .read_data_o({}));\n",
        ram.macro(), ram.name, index, name_of(ram.clock), name_of(ram.write[0]),
        bus_of(ram.write_address), bus_of(ram.write_data), name_of(ram.read[0]),
        bus_of(ram.read_address), bus_of(ram.read_data));
  }

  void add_gate(const ClockGate& gate, int index) {
    body += fmt::format(
        "  neuristor_clock_gate {}_g{} (.clk_i({}), .enable_i({}), .ungate_i({}), .clk_o({}));\n",
        gate.name, index, name_of(gate.clock), name_of(gate.enable), name_of(gate.ungate),
        name_of(gate.gated));
  }
};

}  // namespace

std::string netlist_to_verilog(const Netlist& netlist) {
  ModuleText text;
  for (const auto& [name, nets] : netlist.inputs) text.add_port(name, nets, true);
  for (const auto& [name, nets] : netlist.outputs) text.add_port(name, nets, false);
  for (Net net = 2; net < netlist.net_count; ++net)
    text.declarations += fmt::format("  wire n{};\n", net);
  for (int index = 0; const Instance& cell : netlist.cells)
    text.add_cell(cell, netlist.types[cell.type], index++);
  for (int index = 0; const Ram& ram : netlist.rams) text.add_ram(ram, index++);
  for (int index = 0; const ClockGate& gate : netlist.gates) text.add_gate(gate, index++);
  return fmt::format("module {} (\n  {}\n);\n{}{}endmodule\n", netlist.top,
                     fmt::join(text.ports, ",\n  "), text.declarations, text.body);
}

}  // namespace neuristor
