#include "sim/eda/liberty/cell_reader.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <map>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"

namespace neuristor {
namespace {

// "10ps" is 1e-11, and "1V" is 1. Liberty has a default only for time and voltage.
double size_of_unit(const LibertyGroup& library, const char* attribute, const char* usual) {
  const auto found = library.attributes.find(attribute);
  const bool is_given = found != library.attributes.end();
  if (!is_given && !is_one_of(attribute, {"time_unit", "voltage_unit"}))
    warn("{}: has no {}, so it is taken as {}", library.place, attribute, usual);
  const std::string unit =
      lower_case(is_given ? fmt::to_string(fmt::join(found->second, "")) : usual);
  char* end = nullptr;
  const double number = std::strtod(unit.c_str(), &end);
  const std::string_view name = trim(end);
  const std::size_t thousands = name.size() == 2 ? std::string_view(" munpf").find(name[0]) : 0;
  if (number <= 0 || !std::isfinite(number) || thousands == std::string_view::npos) {
    throw Error("{}: {} is \"{}\", expected a number and a unit", library.place, attribute, unit);
  }
  return number * std::pow(1e-3, thousands);
}

double supply_of(const LibertyGroup& library) {
  double supply = library.number("nom_voltage", 0);
  for (const LibertyGroup& conditions : library.all("operating_conditions")) {
    if (supply == 0 || conditions.name() == library.text("default_operating_conditions"))
      supply = conditions.number("voltage", supply);
  }
  const auto rails = library.attributes.find("voltage_map");
  for (std::size_t at = 1;
       supply == 0 && rails != library.attributes.end() && at < rails->second.size(); at += 2)
    supply = std::strtod(rails->second[at].c_str(), nullptr);
  if (supply > 0 && std::isfinite(supply)) return supply;
  throw Error("{}: the library states no supply; add a nom_voltage above 0", library.place);
}

// One group may stand for several pins.
std::vector<std::pair<std::string, const LibertyGroup*>> pins_of(const LibertyGroup& cell,
                                                                 const char* direction) {
  std::vector<std::pair<std::string, const LibertyGroup*>> pins;
  for (const LibertyGroup& pin : cell.all("pin")) {
    if (pin.text("direction") != direction) continue;
    for (const std::string& name : pin.names) pins.emplace_back(name, &pin);
  }
  return pins;
}

std::vector<std::string> pin_names(const CellType& type) {
  std::vector<std::string> names;
  for (const auto* pins : {&type.inputs, &type.outputs}) {
    for (const CellPin& pin : *pins) names.push_back(pin.name);
  }
  return names;
}

std::vector<int> related_inputs(const LibertyGroup& group, const CellType& type) {
  std::vector<int> inputs;
  for (const std::string& name : names_in(group.text("related_pin"))) {
    const auto found = std::ranges::find(type.inputs, name, &CellPin::name);
    if (found != type.inputs.end()) inputs.push_back(static_cast<int>(found - type.inputs.begin()));
  }
  return inputs;
}

Sense sense_of(const LibertyGroup& timing, TruthTable function, int input) {
  if (timing.text("timing_type") == "rising_edge") return Sense::kRisingEdge;
  const std::string stated = timing.text("timing_sense");
  const TruthTable low = cofactor(function, input, false);
  const TruthTable high = cofactor(function, input, true);
  if (stated.empty() ? (low & ~high) == 0 : stated == "positive_unate") return Sense::kPositive;
  if (stated.empty() ? (high & ~low) == 0 : stated == "negative_unate") return Sense::kNegative;
  return Sense::kEither;
}

// How often an edge of the input reaches the output, if the output's function says.
std::optional<Condition> passing(const CellPin& output, int input) {
  const TruthTable passes = sensitivity(output.function, input);
  return passes == 0 ? std::nullopt : std::optional(Condition(passes));
}

void read_functions(const LibertyGroup& group, CellType& type) {
  TruthTables variables;
  for (int index = 0; const CellPin& pin : type.inputs)
    variables[pin.name] = variable_table(index++);
  const auto function = [&](const LibertyGroup& holder, const char* attribute) {
    const std::string text = holder.text(attribute);
    return text.empty() ? 0 : evaluate_function(text, variables, holder.place);
  };
  for (const LibertyGroup& state : group.all("ff")) {
    TruthTable value = variable_table(static_cast<int>(type.inputs.size()));
    for (const std::string& variable : state.names)
      variables[variable] = std::exchange(value, ~value);
    type.flip_flop = {function(state, "clocked_on"), function(state, "next_state"),
                      function(state, "clear"), function(state, "preset")};
  }
  for (int index = 0; const auto& [name, pin] : pins_of(group, "output"))
    type.outputs[index++].function = function(*pin, "function");
}

GatePins gate_pins(const LibertyGroup& group) {
  GatePins gate;
  for (int index = 0; const auto& [name, pin] : pins_of(group, "input")) {
    if (pin->text("clock_gate_clock_pin") == "true") gate.clock = index;
    if (pin->text("clock_gate_enable_pin") == "true") gate.enable = index;
    ++index;
  }
  return gate;
}

std::vector<double> scaled(std::vector<double> numbers, double unit) {
  for (double& number : numbers) number *= unit;
  return numbers;
}

bool has_few_pins(const LibertyGroup& cell) {
  return std::ssize(pins_of(cell, "input")) + std::ranges::distance(cell.all("ff")) <=
         kMostVariables;
}

}  // namespace

bool has_plain_names(const LibertyGroup& cell) {
  const auto are_plain = [](const LibertyGroup& group) {
    return !group.name().empty() &&
           std::ranges::all_of(group.names | std::views::join, [](unsigned char letter) {
             return std::isalnum(letter) != 0 || letter == '_';
           });
  };
  return are_plain(cell) && std::ranges::all_of(cell.all("pin"), are_plain) &&
         std::ranges::all_of(cell.all("bus"), are_plain);
}

bool is_clock_gate(const LibertyGroup& cell) {
  const GatePins pins = gate_pins(cell);
  return cell.text("clock_gating_integrated_cell").starts_with("latch_posedge") &&
         std::min(pins.clock, pins.enable) >= 0 && pins_of(cell, "output").size() == 1 &&
         has_few_pins(cell) && has_plain_names(cell);
}

bool is_for_synthesis(const LibertyGroup& cell) {
  for (const char* mark : {"dont_use", "pad_cell", "always_on", "is_isolation_cell",
                           "is_level_shifter", "is_macro_cell"}) {
    if (cell.text(mark) == "true") return false;
  }
  for (const char* kind : {"latch", "statetable", "bus", "bundle", "ff_bank", "memory"}) {
    if (!cell.all(kind).empty()) return false;
  }
  // SkyWater does not mark its cells for power domains and for probes.
  const std::string name = cell.name();
  if (name.find("_lpflow_") != std::string::npos || name.find("_probe") != std::string::npos)
    return false;
  const auto outputs = pins_of(cell, "output");
  return !outputs.empty() && has_few_pins(cell) && has_plain_names(cell) &&
         pins_of(cell, "inout").empty() &&
         !cell.attributes.contains("clock_gating_integrated_cell") &&
         std::ranges::all_of(outputs, [](const auto& output) {
           return !output.second->text("function").empty() &&
                  output.second->text("three_state").empty();
         });
}

CellReader::CellReader(LibertyFile file)
    : file_(std::move(file)),
      ns_per_time_unit_(size_of_unit(library(), "time_unit", "1ns") * 1e9),
      pF_per_load_unit_(size_of_unit(library(), "capacitive_load_unit", "1pF") * 1e12),
      V_per_unit_(size_of_unit(library(), "voltage_unit", "1V")),
      mW_per_leakage_unit_(size_of_unit(library(), "leakage_power_unit", "1nW") * 1e3),
      supply_V_(supply_of(library()) * V_per_unit_) {}

CellType CellReader::cell(const LibertyGroup& group) const {
  if (!has_few_pins(group))
    throw Error("{}: {} has more than {} inputs", group.place, group.name(), kMostVariables);
  const auto inputs = pins_of(group, "input");
  const auto outputs = pins_of(group, "output");
  std::vector<std::string> names;
  for (const auto* pins : {&inputs, &outputs}) {
    for (const auto& [name, pin] : *pins) names.push_back(name);
  }
  CellType type = bare_cell(group, names);
  for (const auto& [name, pin] : inputs) type.inputs.push_back({name, capacitance_pF(*pin)});
  for (const auto& [name, pin] : outputs) type.outputs.push_back({name});
  if (is_clock_gate(group)) {
    type.gate = gate_pins(group);
  } else {
    read_functions(group, type);
  }
  for (std::size_t pin = 0; pin < outputs.size(); ++pin) {
    read_arcs(*outputs[pin].second, type, type.outputs[pin]);
    read_energies(*outputs[pin].second, type, -1, type.outputs[pin]);
  }
  for (int pin = 0; pin < std::ssize(inputs); ++pin)
    read_energies(*inputs[pin].second, type, pin, type.inputs[pin]);
  return type;
}

// For each supply pin, the conditions that it lists stand in place of the cell's own figure.
CellType CellReader::bare_cell(const LibertyGroup& group, std::span<const std::string> pins) const {
  CellType type{.name = group.name(), .area_um2 = group.number("area", 0)};
  const double own_mW =
      group.number("cell_leakage_power", library().number("default_cell_leakage_power", 0)) *
      mW_per_leakage_unit_;
  std::map<std::string, std::pair<double, bool>>
      by_supply;  // Its constant part, and if it has more.
  for (const LibertyGroup& leakage : group.all("leakage_power")) {
    const LibertyGroup* supply = group.find("pg_pin", leakage.text("related_pg_pin"));
    if (supply != nullptr && supply->text("pg_type") != "primary_power") continue;
    auto& [constant_mW, has_conditions] = by_supply[leakage.text("related_pg_pin")];
    const double mW = leakage.number("value", 0) * mW_per_leakage_unit_;
    if (!leakage.text("when").empty()) {
      type.leakages.push_back(
          {{leakage.text("when"), pins, leakage.place}, mW > 0 ? mW - own_mW : mW});
      constant_mW = own_mW;
      has_conditions = true;
    } else if (!has_conditions) {
      constant_mW = mW;
    }
  }
  if (by_supply.empty()) type.leakages.push_back({Condition(), own_mW});
  for (const auto& [supply, part] : by_supply) type.leakages.push_back({Condition(), part.first});
  return type;
}

ByEdge<double> CellReader::capacitance_pF(const LibertyGroup& pin) const {
  const double both = pin.number("capacitance", library().number("default_input_pin_cap", 0));
  ByEdge<double> pF{};
  for (int edge = 0; const std::string name : {"rise_capacitance", "fall_capacitance"}) {
    const std::vector<double> range = pin.numbers(name + "_range");
    pF[edge++] = (range.empty() ? pin.number(name, both) : range.back()) * pF_per_load_unit_;
  }
  return pF;
}

Arc CellReader::arc(const LibertyGroup& timing, int input, Sense sense) const {
  const auto read = [&](const char* kind) {
    return table(timing, kind, "lu_table_template", ns_per_time_unit_);
  };
  return {input,
          sense,
          {read("cell_rise"), read("cell_fall")},
          {read("rise_transition"), read("fall_transition")}};
}

ByEdge<LookupTable> CellReader::energy_pJ(const LibertyGroup& power) const {
  const auto read = [&](const char* kind) {
    return table(power, power.all(kind).empty() ? "power" : kind, "power_lut_template",
                 pF_per_load_unit_ * V_per_unit_ * V_per_unit_);
  };
  return {read("rise_power"), read("fall_power")};
}

// A further axis, such as another output's load, is taken at its first point.
LookupTable CellReader::table(const LibertyGroup& holder, std::string_view kind,
                              std::string_view template_kind, double unit) const {
  LookupTable read;
  auto tables = holder.all(kind);
  if (tables.empty()) return read;
  const LibertyGroup& group = tables.front();
  const LibertyGroup* found = library().find(template_kind, group.name());
  const LibertyGroup& shape = found != nullptr ? *found : group;
  const std::vector<double> values = group.numbers("values");
  std::size_t stride = 1;
  std::size_t slew_stride = 0;
  std::size_t load_stride = 0;
  bool rises = true;
  for (const std::string number : {"3", "2", "1"}) {
    const std::string variable = shape.text("variable_" + number);
    if (variable.empty()) continue;
    const std::string index = "index_" + number;
    const std::vector<double> axis =
        (group.attributes.contains(index) ? group : shape).numbers(index);
    rises = rises && std::ranges::adjacent_find(axis, std::greater_equal()) == axis.end();
    if (variable == "total_output_net_capacitance") {
      read.loads_pF = scaled(axis, pF_per_load_unit_);
      load_stride = stride;
    } else if (variable.starts_with("input_")) {
      read.slews_ns = scaled(axis, ns_per_time_unit_);
      slew_stride = stride;
    }
    stride = std::min(stride * axis.size(), values.size() + 1);
  }
  if (values.empty() || values.size() != stride || !rises)
    throw Error("{}: expected rising indices, and a value for each pair of them", group.place);
  read.values.clear();
  for (std::size_t slew = 0; slew < read.slews_ns.size(); ++slew) {
    for (std::size_t load = 0; load < read.loads_pF.size(); ++load)
      read.values.push_back(values[(slew * slew_stride) + (load * load_stride)] * unit);
  }
  return read;
}

void CellReader::read_arcs(const LibertyGroup& group, const CellType& type, CellPin& output) const {
  for (const LibertyGroup& timing : group.all("timing")) {
    const std::string kind = timing.text("timing_type");
    if (!kind.empty() && !kind.starts_with("combinational") && kind != "rising_edge") continue;
    for (const int input : related_inputs(timing, type))
      output.arcs.push_back(arc(timing, input, sense_of(timing, output.function, input)));
  }
}

// `pin` is the index of an input, or -1 for an output.
void CellReader::read_energies(const LibertyGroup& group, const CellType& type, int pin,
                               CellPin& read) const {
  for (const LibertyGroup& power : group.all("internal_power")) {
    const std::string when = power.text("when");
    InternalEnergy energy{.supply = power.text("related_pg_pin"), .pJ = energy_pJ(power)};
    if (!when.empty()) energy.share = {when, pin_names(type), power.place};
    if (pin >= 0) {
      const std::vector<std::string> names = names_in(when);
      const auto output = std::ranges::find_first_of(type.outputs, names, {}, &CellPin::name);
      if (output != type.outputs.end()) energy.share = passing(*output, pin).value_or(energy.share);
      read.energies.push_back(std::move(energy));
      continue;
    }
    for (const int input : related_inputs(power, type)) {
      InternalEnergy& caused = read.energies.emplace_back(energy);
      const auto first_arc = std::ranges::find(read.arcs, input, &Arc::input);
      caused.input = input;
      caused.inverts = first_arc != read.arcs.end() && first_arc->sense == Sense::kNegative;
      caused.share = passing(read, input)
                         .value_or(when.empty() ? Condition::half_of_the_time() : energy.share);
    }
  }
}

}  // namespace neuristor
