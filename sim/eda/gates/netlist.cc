#include "sim/eda/gates/netlist.h"

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <ranges>
#include <set>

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

template <typename Item, typename Name, typename Make>
int index_of(std::vector<Item>& items, const std::string& wanted, Name name, Make make) {
  const auto index = std::ranges::find(items, wanted, name) - items.begin();
  if (index == std::ssize(items)) items.push_back(make());
  return static_cast<int>(index);
}

void name_open_outputs(Netlist& netlist) {
  for (Instance& cell : netlist.cells) {
    for (Net& net : cell.outputs) net = net == 0 ? netlist.net_count++ : net;
  }
}

// A part of the core may get its clocks at its ports.
void order_clocks(Netlist& netlist) {
  std::set<Net> clocks;
  for (const auto& [name, nets] : netlist.inputs) {
    if (name.ends_with("clk_i")) clocks.insert(nets.begin(), nets.end());
  }
  for (auto left = netlist.gates.begin(); left != netlist.gates.end();) {
    const auto end = std::partition(left, netlist.gates.end(), [&](const ClockGate& gate) {
      return clocks.contains(gate.clock);
    });
    if (end == left) throw Error("the clock gate {} does not get its clock from clk_i", left->name);
    for (; left != end; ++left) clocks.insert(left->gated);
  }
  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.types[cell.type];
    if (type.flip_flop &&
        (type.clock_pin() < 0 || !clocks.contains(cell.inputs[type.clock_pin()]))) {
      throw Error("{}, a {}, does not run on the rising edge of clk_i", cell.name, type.name);
    }
  }
}

}  // namespace

std::string Ram::macro() const { return fmt::format("neuristor_ram_{}x{}", words(), bits()); }

Netlist read_netlist(std::string_view json, const std::string& top, const CellLibrary& library) {
  const nlohmann::json design = nlohmann::json::parse(json);
  const nlohmann::json& module = design.at("modules").at(top);
  Netlist netlist;
  netlist.top = top;
  for (const auto& [name, port] : module.at("ports").items()) {
    (port.at("direction") == "input" ? netlist.inputs : netlist.outputs)[name] =
        nets_of(port.at("bits"), netlist);
  }
  for (const auto& [path, instance] : module.at("cells").items()) {
    std::string block_name = block_of(path);
    const int block =
        index_of(netlist.blocks, block_name, std::identity(), [&] { return block_name; });
    const nlohmann::json& pins = instance.at("connections");
    const auto nets = [&](const std::string& pin) {
      return pins.contains(pin) && !pins[pin].empty() ? nets_of(pins[pin], netlist)
                                                      : Nets{kUnconnected};
    };
    const std::string type_name = instance.at("type");
    if (type_name.ends_with("\\neuristor_ram")) {
      netlist.rams.push_back({readable(path), block, nets("clk_i")[0], nets("write_i"),
                              nets("write_address_i"), nets("write_data_i"), nets("read_i"),
                              nets("read_address_i"), nets("read_data_o")});
      continue;
    }
    if (type_name == "neuristor_clock_gate") {
      netlist.gates.push_back({readable(path), block, nets("clk_i")[0], nets("enable_i")[0],
                               nets("ungate_i")[0], nets("clk_o")[0]});
      continue;
    }
    const int type = index_of(netlist.types, type_name, &CellType::name,
                              [&] { return library.cell(type_name); });
    Instance& cell = netlist.cells.emplace_back(Instance{readable(path), type, block, {}, {}});
    for (const CellPin& pin : netlist.types[type].inputs) cell.inputs.push_back(nets(pin.name)[0]);
    for (const CellPin& pin : netlist.types[type].outputs)
      cell.outputs.push_back(nets(pin.name)[0]);
    std::ranges::replace(cell.inputs, kUnconnected, 0);
    std::ranges::replace(cell.outputs, kUnconnected, 0);
  }
  order_clocks(netlist);
  if (!netlist.gates.empty()) {
    netlist.gate_flip_flop = library.cell(library.flip_flop());
    netlist.gate_buffer = library.cell(library.buffer());
  }
  name_open_outputs(netlist);
  return netlist;
}

}  // namespace neuristor
