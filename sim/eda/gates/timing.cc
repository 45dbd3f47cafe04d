#include "sim/eda/gates/timing.h"

#include <algorithm>
#include <limits>
#include <set>
#include <sstream>

#include "model/base/error.h"
#include "sim/eda/gates/netlist_verilog.h"

namespace neuristor {
namespace {

constexpr double kPinLoad_pF = 0.02;

constexpr const char* kScript = R"(read_liberty cells.lib
read_liberty macros.lib
read_verilog netlist.v
link_design neuristor_top
read_sdc constraints.sdc
set report [open timing.txt w]
foreach end [find_timing_paths -group_count 10000000 -endpoint_count 1] {
  puts $report "[expr {[$end slack] * 1e9}] [get_full_name [[$end vertex] pin]]"
}
close $report
report_checks -digits 3 -sort_by_slack >> timing.txt
)";

// Its clock is ideal, like the rest of the tree. The constraints say how early its enable must
// come.
std::string gate_cell(const Netlist& netlist) {
  std::string pins;
  std::string arcs;
  for (const char* input : {"clk_i", "enable_i", "ungate_i"}) {
    pins +=
        fmt::format("    pin({}) {{ direction : input; capacitance : {}; }}\n", input, kPinLoad_pF);
    arcs += fmt::format(R"(      timing() {{ related_pin : "{}"; timing_sense : positive_unate;
        cell_rise(scalar) {{ values("0"); }} rise_transition(scalar) {{ values("0"); }}
        cell_fall(scalar) {{ values("0"); }} fall_transition(scalar) {{ values("0"); }} }}
)",
                        input);
  }
  return fmt::format(R"lib(  cell(neuristor_clock_gate) {{
    area : {};
{}    pin(clk_o) {{ direction : output; function : "clk_i & (enable_i | ungate_i)";
{}    }}
  }}
)lib",
                     netlist.gate_flip_flop.area_um2 + netlist.gate_buffer.area_um2, pins, arcs);
}

std::string macro_cell(const Ram& ram, const RamModel& model) {
  const std::string input = fmt::format(
      R"(direction : input; capacitance : {0}; timing() {{ related_pin : "clk_i"; timing_type : setup_rising; )"
      R"(rise_constraint(scalar) {{ values("{1}"); }} fall_constraint(scalar) {{ values("{1}"); }} }})",
      kPinLoad_pF, model.setup_ns);
  const std::string output = fmt::format(
      R"(direction : output; timing() {{ related_pin : "clk_i"; timing_type : rising_edge; )"
      R"(cell_rise(scalar) {{ values("{0}"); }} cell_fall(scalar) {{ values("{0}"); }} )"
      R"(rise_transition(scalar) {{ values("0.2"); }} fall_transition(scalar) {{ values("0.2"); }} }})",
      model.access_ns);
  const auto bus = [](const char* name, const Nets& nets, const std::string& body) {
    return fmt::format("    bus({}) {{ bus_type : bits{}; {} }}\n", name, nets.size(), body);
  };
  return fmt::format("  cell({}) {{\n    area : {:.0f};\n", ram.macro(),
                     model.area_um2(ram.words(), ram.bits())) +
         "    pin(clk_i) { direction : input; clock : true; }\n" +
         fmt::format("    pin(write_i) {{ {0} }}\n    pin(read_i) {{ {0} }}\n", input) +
         bus("write_address_i", ram.write_address, input) +
         bus("write_data_i", ram.write_data, input) +
         bus("read_address_i", ram.read_address, input) +
         bus("read_data_o", ram.read_data, output) + "  }\n";
}

std::string macro_library(const Netlist& netlist, const RamModel& model) {
  std::set<std::size_t> widths;
  std::set<std::string> cells{gate_cell(netlist)};
  for (const Ram& ram : netlist.rams) {
    widths.insert({ram.read_address.size(), ram.read_data.size()});
    cells.insert(macro_cell(ram, model));
  }
  std::string text =
      "library(macros) {\n  delay_model : table_lookup;\n  time_unit : \"1ns\";\n  "
      "capacitive_load_unit(1, pf);\n";
  for (const char* edge : {"rise", "fall"}) {
    text += fmt::format(
        "  input_threshold_pct_{0} : 50;\n  output_threshold_pct_{0} : 50;\n"
        "  slew_lower_threshold_pct_{0} : 20;\n  slew_upper_threshold_pct_{0} : 80;\n",
        edge);
  }
  for (const std::size_t width : widths) {
    text += fmt::format(
        "  type(bits{0}) {{ base_type : array; data_type : bit; bit_width : {0}; bit_from : {1}; "
        "bit_to : 0; }}\n",
        width, width - 1);
  }
  return fmt::format("{}{}}}\n", text, fmt::join(cells, ""));
}

// Before layout the resets have no trees, so they are not timed.
std::string constraints(const CellLibrary& library, double clock_MHz) {
  return core_constraints(1e3 / clock_MHz / library.ns_per_time_unit()) +
         fmt::format(
             "\nset_driving_cell -lib_cell {} $inputs\n"
             "set_load {} [all_outputs]\n"
             "set_false_path -from [get_ports rst_ni]\n"
             "set_false_path -through [all_registers -async_pins]\n",
             library.buffer(), kPinLoad_pF / library.pF_per_load_unit());
}

int block_of_end(const Netlist& netlist, char kind, std::size_t index) {
  if (kind == 'r') return netlist.rams[index].block;
  return kind == 'g' ? netlist.gates[index].block : netlist.cells[index].block;
}

}  // namespace

std::string core_constraints(double period) {
  return fmt::format("# The clock period, in the library's unit of time.\nset period {}\n\n{}",
                     period, read_file(bundled("integration/neuristor.sdc"), kBuildFileLimitBytes));
}

Files timing_files(const Netlist& netlist, const CellLibrary& library, const RamModel& ram,
                   double clock_MHz) {
  return {{"netlist.v", netlist_to_verilog(netlist)},
          {"macros.lib", macro_library(netlist, ram)},
          {"constraints.sdc", constraints(library, clock_MHz)}};
}

Timing analyse_timing(const Netlist& netlist, const CellLibrary& library, const RamModel& ram,
                      double clock_MHz) {
  ToolJob job{timing_files(netlist, library, ram, clock_MHz),
              {"sta", "-no_splash", "-no_init", "-exit", "timing.tcl"},
              "timing.txt",
              "-version"};
  job.inputs["cells.lib"] = library.text();
  job.inputs["timing.tcl"] = kScript;
  job.error_mark = "Error";
  std::istringstream report(read_file(job.cached("timing analysis", [] {}), kBuildFileLimitBytes));

  Timing timing{std::numeric_limits<double>::infinity(), {}, {}};
  timing.block_slacks_ns.resize(netlist.blocks.size());
  double slack_ns = 0;
  for (std::string pin; report >> slack_ns >> pin;) {
    timing.slack_ns = std::min(timing.slack_ns, slack_ns);
    const std::size_t end = pin.find('/');
    if (end == std::string::npos) continue;
    const std::size_t kind = pin.rfind('_', end) + 1;
    const std::size_t index = std::stoul(pin.substr(kind + 1));
    std::optional<double>& worst = timing.block_slacks_ns[block_of_end(netlist, pin[kind], index)];
    worst = std::min(worst.value_or(slack_ns), slack_ns);
  }
  for (const Instance& cell : netlist.cells) {
    if (!netlist.types[cell.type].flip_flop || timing.block_slacks_ns[cell.block]) continue;
    throw Error("timing analysis found no path to {}, so the clock does not reach it", cell.name);
  }
  report.clear();
  std::getline(report, timing.worst_path, '\0');
  return timing;
}

}  // namespace neuristor
