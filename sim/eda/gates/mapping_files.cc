#include "sim/eda/gates/mapping_files.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.h"

namespace neuristor {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): once for each input.
std::string formula(TruthTable table, const CellType& type, int input = 0) {
  if (table == 0 || ~table == 0) return table == 0 ? "0" : "1";
  while (sensitivity(table, input) == 0) ++input;
  std::vector<std::string> terms;
  for (const bool value : {false, true}) {
    const TruthTable rest = cofactor(table, input, value);
    const std::string literal = (value ? "" : "!") + type.inputs[input].name;
    if (rest != 0)
      terms.push_back(~rest == 0 ? literal : literal + "*" + formula(rest, type, input + 1));
  }
  return fmt::format("({})", fmt::join(terms, "+"));
}

// ABC needs all the tables of a cell on the same axes, with two points or more on each.
LookupTable axes_of(const CellPin& output) {
  LookupTable axes{{0, 1}, {0, 1}};
  for (const Arc& arc : output.arcs) {
    for (const LookupTable& table : arc.delay_ns) {
      if (table.slews_ns.size() > 1) axes.slews_ns = table.slews_ns;
      if (table.loads_pF.size() > 1) axes.loads_pF = table.loads_pF;
    }
  }
  return axes;
}

// The worst of an input's arcs.
std::string table_text(const char* kind, const CellType& type, const std::vector<Arc>& arcs,
                       ByEdge<LookupTable> Arc::* tables, int edge) {
  const auto [slews, loads, unused] = axes_of(type.outputs[0]);
  std::vector<std::string> rows;
  for (const double slew : slews) {
    std::vector<double> row(loads.size());
    for (const Arc& arc : arcs) {
      for (std::size_t load = 0; load < loads.size(); ++load)
        row[load] = std::max(row[load], (arc.*tables)[edge].at(slew, loads[load]));
    }
    rows.push_back(fmt::format("\"{:g}\"", fmt::join(row, ", ")));
  }
  return fmt::format("{}({}_axes) {{ values({}); }}\n", kind, type.name, fmt::join(rows, ", "));
}

std::string logic_text(const CellType& type) {
  const CellPin& output = type.outputs[0];
  const LookupTable axes = axes_of(output);
  std::string pins;
  std::string timings;
  for (int input = 0; const CellPin& pin : type.inputs) {
    pins += fmt::format("pin({}) {{ direction : input; capacitance : {:g}; }}\n", pin.name,
                        std::ranges::max(pin.capacitance_pF));
    std::vector<Arc> arcs = output.arcs;
    std::erase_if(arcs, [&](const Arc& arc) { return arc.input != input; });
    if (arcs.empty()) arcs.emplace_back();
    const auto all_are = [&](Sense sense) {
      return std::ranges::count(arcs, sense, &Arc::sense) == std::ssize(arcs);
    };
    const char* sense = all_are(Sense::kPositive) ? "positive" : "non";
    timings +=
        fmt::format("timing() {{ related_pin : \"{}\"; timing_sense : {}_unate;\n{}{}{}{}}}\n",
                    pin.name, all_are(Sense::kNegative) ? "negative" : sense,
                    table_text("cell_rise", type, arcs, &Arc::delay_ns, 0),
                    table_text("cell_fall", type, arcs, &Arc::delay_ns, 1),
                    table_text("rise_transition", type, arcs, &Arc::slew_ns, 0),
                    table_text("fall_transition", type, arcs, &Arc::slew_ns, 1));
    ++input;
  }
  return fmt::format(
      "lu_table_template({0}_axes) {{ variable_1 : input_net_transition; variable_2 : "
      "total_output_net_capacitance;\n"
      "index_1(\"{1:g}\"); index_2(\"{2:g}\"); }}\n"
      "cell({0}) {{ area : {3:g};\n{4}pin({5}) {{ direction : output; function : "
      "\"{6}\";\n{7}}}\n}}\n",
      type.name, fmt::join(axes.slews_ns, ", "), fmt::join(axes.loads_pF, ", "), type.area_um2,
      pins, output.name, formula(output.function, type), timings);
}

struct FlipFlopUse {
  std::string verilog;
  double area_um2 = INFINITY;
};

// `flips` keeps the inverse of the bit. `reset_to` is 0, 1 or, without a reset, -1.
FlipFlopUse use_of(const CellType& type, int reset_to, bool flips, double inverter_um2) {
  const FlipFlop& flop = type.flip_flop.value();
  std::map<std::string, std::string> pins;
  int inverters = 0;
  // Makes the function follow the signal or its inverse, if it is just one input or the inverse of
  // one.
  const auto follow = [&](TruthTable function, const std::string& signal, bool inverts) {
    for (int input = 0; input < std::ssize(type.inputs); ++input) {
      if (function != variable_table(input) && ~function != variable_table(input)) continue;
      const bool needs_inverter = (function != variable_table(input)) != inverts;
      pins[type.inputs[input].name] = (needs_inverter ? "~" : "") + signal;
      inverters += needs_inverter && signal == "D" ? 1 : 0;
    }
  };
  follow(flop.clock, "C", false);
  follow(flop.next_state, "D", flips);
  follow(flop.clear, "1'b0", false);
  follow(flop.preset, "1'b0", false);
  const TruthTable reset = (reset_to == 1) != flips ? flop.preset : flop.clear;
  if (reset_to >= 0) follow(reset, "R", true);
  const int roles = 2 + (flop.clear != 0 ? 1 : 0) + (flop.preset != 0 ? 1 : 0);
  if ((reset_to >= 0 && reset == 0) || std::ssize(pins) != roles ||
      pins.size() != type.inputs.size())
    return {};

  const TruthTable state = variable_table(static_cast<int>(type.inputs.size()));
  const auto direct = std::ranges::find(type.outputs, flips ? ~state : state, &CellPin::function);
  const bool is_direct = direct != type.outputs.end();
  std::string connections;
  for (const auto& [pin, signal] : pins) connections += fmt::format(".{}({}), ", pin, signal);
  return {
      fmt::format("wire q; assign Q = {}q;\n{} _TECHMAP_REPLACE_ ({}.{}(q));", is_direct ? "" : "~",
                  type.name, connections, (is_direct ? *direct : type.outputs[0]).name),
      type.area_um2 + ((inverters + (is_direct ? 0 : 1)) * inverter_um2)};
}

}  // namespace

std::string logic_library(const CellLibrary& library) {
  const std::vector<CellType> buffers = library.buffers();
  std::string text = "library(logic) {\ntime_unit : \"1ns\";\ncapacitive_load_unit(1, pf);\n";
  for (const CellType& type : library.usable()) {
    const bool is_delay =
        type.is_buffer() && std::ranges::count(buffers, type.name, &CellType::name) == 0;
    if (type.is_logic() && !type.inputs.empty() && type.outputs.size() == 1 && !is_delay)
      text += logic_text(type);
  }
  return text + "}\n";
}

std::string sequential_map(const CellLibrary& library) {
  const double inverter_um2 = library.buffers().front().area_um2;
  std::string text;
  for (const int reset_to : {-1, 0, 1}) {
    FlipFlopUse best;
    for (const CellType& type : library.usable()) {
      if (type.clock_pin() < 0) continue;
      for (const bool flips : {false, true})
        best = std::ranges::min(best, use_of(type, reset_to, flips, inverter_um2), {},
                                &FlipFlopUse::area_um2);
    }
    if (best.verilog.empty())
      throw Error(
          "{}: the library has no flip-flop on the rising edge with an asynchronous clear or "
          "preset",
          library.first().library().place);
    text += reset_to < 0
                ? "module \\$_DFF_P_ (input C, D, output Q);\n"
                : fmt::format("module \\$_DFF_PN{}_ (input C, R, D, output Q);\n", reset_to);
    text += best.verilog + "\nendmodule\n";
  }
  const CellType gate = library.clock_gate().value();
  return text + fmt::format(
                    "module neuristor_clock_gate (input clk_i, enable_i, ungate_i, output clk_o);\n"
                    "{} _TECHMAP_REPLACE_ (.{}(clk_i), .{}(enable_i | ungate_i), "
                    ".{}(clk_o));\nendmodule\n",
                    gate.name, gate.inputs[gate.gate->clock].name,
                    gate.inputs[gate.gate->enable].name, gate.outputs[0].name);
}

}  // namespace neuristor
