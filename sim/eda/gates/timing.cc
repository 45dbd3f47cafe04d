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
link_design neuristor_core
read_sdc constraints.sdc
set report [open timing.txt w]
foreach end [find_timing_paths -group_count 10000000 -endpoint_count 1] {
  puts $report "[expr {[$end slack] * 1e9}] [get_full_name [[$end vertex] pin]]"
}
close $report
report_checks -digits 3 >> timing.txt
)";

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
         fmt::format("    pin(write_i) {{ {} }}\n", input) +
         bus("write_address_i", ram.write_address, input) +
         bus("write_data_i", ram.write_data, input) +
         bus("read_address_i", ram.read_address, input) +
         bus("read_data_o", ram.read_data, output) + "  }\n";
}

std::string macro_library(const Netlist& netlist, const RamModel& model) {
  std::set<std::size_t> widths;
  std::set<std::string> cells;
  for (const Ram& ram : netlist.rams) {
    widths.insert({ram.read_address.size(), ram.read_data.size()});
    cells.insert(macro_cell(ram, model));
  }
  std::string text = "library(macros) {\n  time_unit : \"1ns\";\n  capacitive_load_unit(1, pf);\n";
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

std::string constraints(const Netlist& netlist, const CellLibrary& library, double clock_MHz) {
  const double period = 1e3 / clock_MHz / library.ns_per_time_unit();
  std::string inputs;
  for (const auto& [name, nets] : netlist.inputs) {
    if (name != "clk_i" && name != "rst_ni") inputs += " " + name + (nets.size() > 1 ? "[*]" : "");
  }
  return fmt::format(
      "create_clock -name clock -period {0} [get_ports clk_i]\n"
      "set_input_delay {1} -clock clock [get_ports {{{2}}}]\n"
      "set_driving_cell -lib_cell {3} [get_ports {{{2}}}]\n"
      "set_output_delay {1} -clock clock [all_outputs]\n"
      "set_load {4} [all_outputs]\n"
      "set_false_path -from [get_ports rst_ni]\n",
      period, period / 5, inputs, library.buffer(), kPinLoad_pF / library.pF_per_load_unit());
}

}  // namespace

Files timing_files(const Netlist& netlist, const CellLibrary& library, const RamModel& ram,
                   double clock_MHz) {
  return {{"netlist.v", netlist_to_verilog(netlist)},
          {"macros.lib", macro_library(netlist, ram)},
          {"constraints.sdc", constraints(netlist, library, clock_MHz)}};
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
    std::optional<double>& worst =
        timing.block_slacks_ns[pin[kind] == 'r' ? netlist.rams[index].block
                                                : netlist.cells[index].block];
    worst = std::min(worst.value_or(slack_ns), slack_ns);
  }
  if (!std::isfinite(timing.slack_ns)) throw Error("timing analysis found no path");
  report.clear();
  std::getline(report, timing.worst_path, '\0');
  return timing;
}

}  // namespace neuristor
