#include "sim/eda/pdk/made_cells.h"

#include <algorithm>
#include <bit>
#include <set>
#include <sstream>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/base/text.h"
#include "model/cost/technology.h"

namespace neuristor {
namespace {

struct Plane {
  double constant = 0;
  double per_ns = 0;
  double per_pF = 0;

  // Both edges, as tables between 0 and 1 on each axis.
  [[nodiscard]] std::string tables(const char* rise, const char* fall, const char* shape,
                                   double scale) const {
    const std::string values =
        fmt::format(R"(({}) {{ values("{:g}, {:g}", "{:g}, {:g}"); }})", shape, scale * constant,
                    scale * (constant + per_pF), scale * (constant + per_ns),
                    scale * (constant + per_ns + per_pF));
    return fmt::format("\n        {}{}\n        {}{}", rise, values, fall, values);
  }
};

std::istream& operator>>(std::istream& row, Plane& plane) {
  return row >> plane.constant >> plane.per_ns >> plane.per_pF;
}

Plane plane_of(const CellType& buffer, ByEdge<LookupTable> Arc::* tables) {
  const double load_pF = std::max(10 * buffer.inputs[0].capacitance_pF[0], 1e-3);
  const double unloaded = buffer.outputs[0].worst(tables, 0, 0);
  return {unloaded, 0, (buffer.outputs[0].worst(tables, 0, load_pF) - unloaded) / load_pF};
}

// A row of cells.txt.
struct PlainCell {
  std::string name;
  std::string function;
  double area_um2 = 0;
  double leakage_nW = 0;
  double first_fF = 0;
  double other_fF = 0;
  Plane delay_ns{};
  Plane slew_ns{};
  Plane output_fJ{};
  double first_fJ = 0;
  double other_fJ = 0;
  double setup_ns = 0;
  double slowing = 1;
};

std::string scalars(const char* kind, double value) {
  return fmt::format(
      R"(rise_{0}(scalar) {{ values("{1:g}"); }} fall_{0}(scalar) {{ values("{1:g}"); }})", kind,
      value);
}

std::string input_body(double fF, double fJ) {
  return fmt::format("direction : input; capacitance : {:g};\n      internal_power() {{ {} }}",
                     fF / 1e3, scalars("power", fJ / 1e3));
}

std::string setup_check(std::string_view clock, double ns) {
  return fmt::format(
      "\n      timing() {{ related_pin : \"{}\"; timing_type : setup_rising;\n        {} }}", clock,
      scalars("constraint", ns));
}

std::string arc_from(std::string_view pin, const char* kind, const Plane& delay_ns,
                     const Plane& slew_ns, double slowing) {
  return fmt::format("\n      timing() {{ related_pin : \"{}\"; {}{}{} }}", pin, kind,
                     delay_ns.tables("cell_rise", "cell_fall", "time_plane", slowing),
                     slew_ns.tables("rise_transition", "fall_transition", "time_plane", slowing));
}

std::string cell_text(const PlainCell& cell) {
  std::string body;
  const auto pin = [&](std::string_view name, const std::string& attributes) {
    body += fmt::format("    pin({}) {{ {} }}\n", name, attributes);
  };
  const auto caused_by = [&](std::string_view input, const char* kind) {
    return arc_from(input, kind, cell.delay_ns, cell.slew_ns, cell.slowing) +
           fmt::format("\n      internal_power() {{ related_pin : \"{}\";{} }}", input,
                       cell.output_fJ.tables("rise_power", "fall_power", "energy_plane", 1e-3));
  };
  const std::string first = input_body(cell.first_fF, cell.first_fJ);
  const std::string other = input_body(cell.other_fF, cell.other_fJ);
  const std::string data = other + setup_check("CLK", cell.setup_ns * cell.slowing);
  if (cell.function == "flip_flop") {
    body = "    ff(IQ, IQN) { clocked_on : \"CLK\"; next_state : \"D\"; clear : \"!RN\"; }\n";
    pin("CLK", "clock : true; " + first);
    pin("D", data);
    pin("RN", first);
    pin("Q",
        "direction : output; function : \"IQ\";" + caused_by("CLK", "timing_type : rising_edge;"));
  } else if (cell.function == "clock_gate") {
    body = "    clock_gating_integrated_cell : latch_posedge;\n";
    pin("CLK", "clock : true; clock_gate_clock_pin : true; " + first);
    pin("E", "clock_gate_enable_pin : true; " + data);
    pin("GCLK", "direction : output; clock_gate_out_pin : true;" +
                    caused_by("CLK", "timing_sense : positive_unate;"));
  } else {
    std::string output = fmt::format("direction : output; function : \"{}\";", cell.function);
    for (const std::string& input : names_in(cell.function)) {
      pin(input, input == "A" ? first : other);
      output += caused_by(input, "");
    }
    pin("Y", output);
  }
  return fmt::format("  cell({}) {{\n    area : {:g}; cell_leakage_power : {:g};\n{}  }}\n",
                     cell.name, cell.area_um2, cell.leakage_nW, body);
}

LibertyFile library_with(const std::string& name, const char* file_name, double supply_V,
                         const std::string& cells) {
  std::string text = fmt::format(
      "library({0}) {{\n  delay_model : table_lookup;\n  time_unit : \"1ns\";\n  voltage_unit : "
      "\"1V\";\n"
      "  leakage_power_unit : \"1nW\";\n  capacitive_load_unit(1, pf);\n  nom_voltage : {1:g};\n"
      "  operating_conditions(nominal) {{ process : 1; temperature : 25; voltage : {1:g}; }}\n"
      "  default_operating_conditions : nominal;\n",
      name, supply_V);
  for (const char* edge : {"rise", "fall"}) {
    text += fmt::format(
        "  input_threshold_pct_{0} : 50;\n  output_threshold_pct_{0} : 50;\n"
        "  slew_lower_threshold_pct_{0} : 20;\n  slew_upper_threshold_pct_{0} : 80;\n",
        edge);
  }
  for (const char* shape :
       {"lu_table_template(time_plane) { variable_1 : input_net_transition;",
        "power_lut_template(energy_plane) { variable_1 : input_transition_time;"}) {
    text += fmt::format(
        "  {}\n    variable_2 : total_output_net_capacitance; index_1(\"0, 1\"); index_2(\"0, "
        "1\"); }}\n",
        shape);
  }
  LibertyFile file = parse_liberty(text + cells + "}\n", file_name);
  file.made_name = file_name;
  return file;
}

// As IHP's are, its pins are like those of two of the smallest buffers.
std::string ram_text(const RamMacro& macro, const RamModel& model, double slowing,
                     const CellType& buffer) {
  const double pin_pF = 2 * buffer.inputs[0].capacitance_pF[0];
  const int address_bits = std::countr_zero(static_cast<std::uint64_t>(macro.words));
  std::string body;
  for (const char port : {'A', 'B'}) {
    const std::string clock = fmt::format("{}_CLK", port);
    const std::string enable = port == 'A' ? "A_WEN" : "B_REN";
    const std::string input = fmt::format("direction : input; capacitance : {:g};", pin_pF);
    const std::string checked = input + setup_check(clock, slowing * model.setup_ns);
    body += fmt::format(
        "    pin({}) {{ clock : true; {}\n      internal_power() {{ when : \"{}\"; {} }} }}\n",
        clock, input, enable, scalars("power", macro.access_pJ / 2));
    body +=
        fmt::format("    pin({}) {{ {} }}\n", enable,
                    input + setup_check(clock, slowing * (model.setup_ns + model.enable_setup_ns)));
    body +=
        fmt::format("    bus({}_ADDR) {{ bus_type : bits{}; {} }}\n", port, address_bits, checked);
    if (port == 'A')
      body += fmt::format("    bus(A_DIN) {{ bus_type : bits{}; {} }}\n", macro.bits, checked);
  }
  const Plane delay_ns{macro.access_ns, 0, plane_of(buffer, &Arc::delay_ns).per_pF / 2};
  Plane slew_ns = plane_of(buffer, &Arc::slew_ns);
  slew_ns.per_pF /= 2;
  return fmt::format(
      "  cell({}) {{\n    area : {:g}; cell_leakage_power : {:g}; is_macro_cell : true;\n{}"
      "    bus(B_DOUT) {{ bus_type : bits{}; direction : output;{} }}\n  }}\n",
      macro.name, macro.area_um2, macro.leakage_mW * 1e6, body, macro.bits,
      arc_from("B_CLK", "timing_type : rising_edge;", delay_ns, slew_ns, 1));
}

}  // namespace

LibertyFile built_in_cells(bool is_slow) {
  const fs::path path = bundled("model/cost/cells.txt");
  const std::string table = read_text_file(path, kLibertyLimitBytes);
  std::string cells;
  for (const std::string_view line : lines_of(table)) {
    if (line.empty() || line.starts_with('#')) continue;
    PlainCell cell;
    std::istringstream row{std::string(line)};
    row >> cell.name >> cell.function >> cell.area_um2 >> cell.leakage_nW >> cell.first_fF >>
        cell.other_fF >> cell.delay_ns >> cell.slew_ns >> cell.output_fJ >> cell.first_fJ >>
        cell.other_fJ >> cell.setup_ns >> cell.slowing;
    if (!row) throw Error("{}: cannot read the row of {}", path.string(), cell.name);
    if (!is_slow) cell.slowing = 1;
    cells += cell_text(cell);
  }
  return library_with(is_slow ? "neuristor_130nm_slow" : "neuristor_130nm",
                      is_slow ? "cells-slow.lib" : "cells.lib", kFittedProcess.supply_V, cells);
}

LibertyFile stand_in_gate(const CellLibrary& library, bool is_slow) {
  constexpr double kSlew_ns = 0.1;
  const CellType buffer = library.buffers().front();
  const auto latch = std::ranges::find_if(
      library.usable(), [](const CellType& type) { return type.clock_pin() >= 0; });
  if (latch == library.usable().end())
    throw Error("{}: the library has no flip-flop on the rising edge",
                library.first().library().place);
  const CellPin& clock = latch->inputs[latch->clock_pin()];
  const double pin_pF = buffer.inputs[0].capacitance_pF[0];
  const auto edge_fJ = [&](const CellPin& pin) {
    double pJ = 0;
    for (const InternalEnergy& energy : pin.energies)
      pJ += energy.share.probability({}) *
            (energy.pJ[0].at(kSlew_ns, pin_pF) + energy.pJ[1].at(kSlew_ns, pin_pF)) / 2;
    return pJ * 1e3;
  };
  return library_with(
      "neuristor_gates", is_slow ? "gate-slow.lib" : "gate.lib", library.supply_V(),
      cell_text({.name = "neuristor_stand_in_gate",
                 .function = "clock_gate",
                 .area_um2 = latch->area_um2 + buffer.area_um2,
                 .leakage_nW = (latch->leakages.back().mW + buffer.leakages.back().mW) * 1e6,
                 .first_fF = (clock.capacitance_pF[0] + pin_pF) * 1e3,
                 .other_fF = pin_pF * 1e3,
                 .delay_ns = plane_of(buffer, &Arc::delay_ns),
                 .slew_ns = plane_of(buffer, &Arc::slew_ns),
                 .output_fJ = {edge_fJ(buffer.outputs[0])},
                 .first_fJ = edge_fJ(clock)}));
}

LibertyFile modelled_rams(const RamModel& model, const CellLibrary& library, bool is_slow) {
  const CellType buffer = library.buffers().front();
  std::set<int> widths;
  std::string cells;
  for (const RamMacro& macro : model.macros(is_slow)) {
    widths.insert({macro.bits, std::countr_zero(static_cast<std::uint64_t>(macro.words))});
    cells += ram_text(macro, model, is_slow ? model.slow_factor : 1, buffer);
  }
  std::string types;
  for (const int width : widths) {
    types += fmt::format(
        "  type(bits{0}) {{ base_type : array; data_type : bit; bit_width : {0}; bit_from : {1}; "
        "bit_to : 0; }}\n",
        width, width - 1);
  }
  return library_with("neuristor_rams", is_slow ? "macros-slow.lib" : "macros.lib",
                      library.supply_V(), types + cells);
}

}  // namespace neuristor
