#include "sim/eda/liberty/ram_reader.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// Of a rising and a falling edge, under the first group whose condition holds. The macro is
// enabled, and of its other pins only `high` is.
double cycle_pJ(const CellReader& reader, const LibertyGroup& pin, std::string_view high) {
  for (const LibertyGroup& power : pin.all("internal_power")) {
    const std::string when = power.text("when");
    TruthTables levels;
    for (const std::string& name : names_in(when))
      levels[name] = name == high || name.ends_with("_MEN") ? ~TruthTable{0} : 0;
    if (!when.empty() && evaluate_function(when, levels, power.place) == 0) continue;
    const auto [rise, fall] = reader.energy_pJ(power);
    return rise.at(0, 0) + fall.at(0, 0);
  }
  return 0;
}

int width_of(const CellReader& reader, const LibertyGroup& bus) {
  constexpr double kWidest = 1024;
  const LibertyGroup* type = reader.library().find("type", bus.text("bus_type"));
  const double bits = type != nullptr ? type->number("bit_width", 0) : 0;
  if (bits < 1 || bits > kWidest)
    throw Error("{}: {} needs a bus_type of 1 to {} bits", bus.place, bus.name(), kWidest);
  return static_cast<int>(bits);
}

// Gives the indices of the new inputs.
std::vector<int> add_inputs(const CellReader& reader, const LibertyGroup& group, CellType& type) {
  const bool is_bus = group.kind == "bus";
  double pJ = group.name().ends_with("_CLK") ? 0 : cycle_pJ(reader, group, "") / 2;
  for (const LibertyGroup& bits : group.all("pin"))
    pJ = std::max(pJ, cycle_pJ(reader, bits, "") / 2);
  const LookupTable edge{.values = {pJ}};
  std::vector<int> indices;
  for (int bit = 0; bit < (is_bus ? width_of(reader, group) : 1); ++bit) {
    const std::string name = is_bus ? fmt::format("{}[{}]", group.name(), bit) : group.name();
    const LibertyGroup* own = group.find("pin", name);
    const bool has_own = own != nullptr && own->attributes.contains("capacitance");
    indices.push_back(static_cast<int>(type.inputs.size()));
    type.inputs.push_back({.name = name,
                           .capacitance_pF = reader.capacitance_pF(has_own ? *own : group),
                           .energies = {{.pJ = {edge, edge}}}});
  }
  return indices;
}

}  // namespace

bool is_two_port_ram(const LibertyGroup& cell) {
  const auto has = [&](const char* kind, std::initializer_list<const char*> names) {
    return std::ranges::all_of(names, [&](const char* name) {
      const LibertyGroup* pin = cell.find(kind, name);
      return pin != nullptr && pin->name() == name &&
             pin->text("direction") == (std::string_view(name) == "B_DOUT" ? "output" : "input");
    });
  };
  return has_plain_names(cell) && has("pin", {"A_CLK", "A_WEN", "B_CLK", "B_REN"}) &&
         has("bus", {"A_ADDR", "A_DIN", "B_ADDR", "B_DOUT"});
}

CellType read_ram(const CellReader& reader, const LibertyGroup& cell) {
  constexpr std::size_t kMostAddressBits = 24;
  CellType type = reader.bare_cell(cell, {});
  RamPins& ram = type.ram.emplace();
  for (const LibertyGroup& group : cell.groups) {
    if (group.text("direction") != "input" || !is_one_of(group.kind, {"pin", "bus"})) continue;
    const std::vector<int> pins = add_inputs(reader, group, type);
    const std::string name = group.name();
    const bool writes = name.starts_with("A_");
    RamPort& port = writes ? ram.write : ram.read;
    const char* enable = writes ? "A_WEN" : "B_REN";
    if (name == enable) port.enable = pins[0];
    if (name == "A_DIN") ram.data = pins;
    if (is_one_of(name, {"A_ADDR", "B_ADDR"})) port.address = pins;
    if (is_one_of(name, {"A_MEN", "B_MEN", "A_DLY", "B_DLY", "A_BM"}))
      ram.tied_high.insert(ram.tied_high.end(), pins.begin(), pins.end());
    if (is_one_of(name, {"A_CLK", "B_CLK"})) {
      port.clock = pins[0];
      port.access_pJ = cycle_pJ(reader, group, enable);
      port.idle_pJ = cycle_pJ(reader, group, "");
    }
  }
  const LibertyGroup& word = *cell.find("bus", "B_DOUT");
  if (width_of(reader, word) != std::ssize(ram.data) ||
      ram.read.address.size() != ram.write.address.size() ||
      ram.read.address.size() > kMostAddressBits)
    throw Error("{}: expected two ports of one size, with up to {} bits of address", cell.place,
                kMostAddressBits);
  std::vector<Arc> arcs;
  for (const LibertyGroup& timing : word.all("timing")) {
    if (timing.text("related_pin") == "B_CLK")
      arcs.push_back(reader.arc(timing, ram.read.clock, Sense::kRisingEdge));
  }
  for (std::size_t bit = 0; bit < ram.data.size(); ++bit)
    type.outputs.push_back({.name = fmt::format("B_DOUT[{}]", bit), .arcs = arcs});
  return type;
}

}  // namespace neuristor
