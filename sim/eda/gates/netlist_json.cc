#include "sim/eda/gates/netlist_json.h"

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "model/base/error.h"

namespace neuristor {
namespace {

Nets nets_of(const nlohmann::json& bits, Netlist& netlist) {
  Nets nets;
  for (const nlohmann::json& bit : bits) {
    nets.push_back(bit.is_number() ? bit.get<Net>() : static_cast<Net>(bit == "1"));
    netlist.net_count = std::max(netlist.net_count, nets.back() + 1);
  }
  return nets;
}

// The instance in the top module, without its "u_". The neurons' larger parts count by themselves.
std::string block_of(std::string_view path) {
  const std::size_t start = path.find("u_");
  const std::size_t end = path.find('.', start);
  if (end == std::string_view::npos) return "top";
  std::string block(path.substr(start + 2, end - start - 2));
  for (const std::string part : {"synapse", "memristor", "membrane"}) {
    if (block == "neurons" && path.find("u_" + part) != std::string_view::npos)
      return block += "." + part;
  }
  return block;
}

// The part of Yosys's name that comes from the RTL, as an identifier.
std::string readable(std::string_view path) {
  if (path.starts_with("$flatten\\")) path.remove_prefix(path.find('\\') + 1);
  std::string name(path.substr(0, path.find('$')));
  std::erase(name, '\\');
  std::ranges::replace_if(name, [](char sign) { return std::isalnum(sign) == 0; }, '_');
  return name;
}

Instance& add_cell(Netlist& netlist, const CellLibrary& library, const std::string& type_name,
                   std::string_view path) {
  auto type = static_cast<int>(std::ranges::find(netlist.types, type_name, &CellType::name) -
                               netlist.types.begin());
  if (type == std::ssize(netlist.types)) type = netlist.add_type(library.cell(type_name));
  return netlist.cells.emplace_back(
      Instance{readable(path), type, netlist.add_block(block_of(path)),
               Nets(netlist.types[type].inputs.size()), Nets(netlist.types[type].outputs.size())});
}

// A macro takes the bank's bits from `first_bit` on.
void connect_ram(Instance& macro, const RamPins& pins, std::map<std::string, Nets>& bank,
                 std::size_t first_bit) {
  for (const int pin : pins.tied_high) macro.inputs[pin] = 1;
  for (const auto& [port, name] : {std::pair(&pins.write, "write"), {&pins.read, "read"}}) {
    macro.inputs[port->clock] = bank["clk_i"].at(0);
    macro.inputs[port->enable] = bank[std::string(name) + "_i"].at(0);
    for (int bit = 0; const Net net : bank[std::string(name) + "_address_i"])
      macro.inputs[port->address[bit++]] = net;
  }
  const Nets& written = bank["write_data_i"];
  for (std::size_t bit = 0; bit < pins.data.size() && first_bit + bit < written.size(); ++bit) {
    macro.inputs[pins.data[bit]] = written[first_bit + bit];
    macro.outputs[bit] = bank["read_data_o"].at(first_bit + bit);
  }
}

void check_clocks(const Netlist& netlist) {
  const std::vector<bool> is_clock = netlist.clock_nets();
  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    if (type.flip_flop && (type.clock_pin() < 0 || !is_clock[cell.inputs[type.clock_pin()]]))
      throw Error("{}, a {}, does not run on the rising edge of clk_i", cell.name, type.name);
  }
}

}  // namespace

Netlist read_netlist(std::string_view json, const std::string& top, const CellLibrary& library,
                     const RamCatalogue& rams) {
  const nlohmann::json design = nlohmann::json::parse(json);
  const nlohmann::json& module = design.at("modules").at(top);
  Netlist netlist;
  netlist.top = top;
  for (const auto& [name, port] : module.at("ports").items()) {
    (port.at("direction") == "input" ? netlist.inputs : netlist.outputs)[name] =
        nets_of(port.at("bits"), netlist);
  }
  for (const auto& [path, instance] : module.at("cells").items()) {
    std::map<std::string, Nets> pins;
    for (const auto& [name, bits] : instance.at("connections").items())
      pins[name] = nets_of(bits, netlist);
    const std::string type_name = instance.at("type");
    if (type_name.ends_with("neuristor_ram_bank")) {
      std::size_t first_bit = 0;
      for (const RamMacro& macro : rams.bank(std::int64_t{1} << pins["read_address_i"].size(),
                                             static_cast<int>(pins["write_data_i"].size()))) {
        Instance& cell = add_cell(netlist, library, macro.name, path);
        connect_ram(cell, netlist.type_of(cell).ram.value(), pins, first_bit);
        first_bit += macro.bits;
      }
      continue;
    }
    Instance& cell = add_cell(netlist, library, type_name, path);
    const auto net_of = [&](const CellPin& pin) {
      return pins[pin.name].empty() ? 0 : pins[pin.name][0];
    };
    std::ranges::transform(netlist.type_of(cell).inputs, cell.inputs.begin(), net_of);
    std::ranges::transform(netlist.type_of(cell).outputs, cell.outputs.begin(), net_of);
  }
  for (Instance& cell : netlist.cells) {
    for (Net& net : cell.outputs) net = net == 0 ? netlist.net_count++ : net;
  }
  check_clocks(netlist);
  return netlist;
}

}  // namespace neuristor
