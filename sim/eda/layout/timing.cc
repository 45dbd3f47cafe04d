#include "sim/eda/layout/timing.h"

#include <algorithm>
#include <limits>
#include <sstream>

#include "model/base/error.h"
#include "sim/eda/gates/netlist_verilog.h"

namespace neuristor {
namespace {

constexpr const char* kTimingScript = R"(read_verilog netlist.v
link_design neuristor_top
read_sdc constraints.sdc
read_sdc wires.sdc
set report [open timing.txt w]
foreach end [find_timing_paths -group_count 10000000 -endpoint_count 1] {
  puts $report "[expr {[$end slack] * 1e9}] [get_full_name [[$end vertex] pin]]"
}
close $report
report_checks -digits 3 -sort_by_slack >> timing.txt
)";

// A gate's own set-up check knows nothing of the tree behind it, so its enable gets a deadline.
std::string constraints(const Netlist& netlist, const Pdk& pdk, double clock_MHz) {
  const CellReader& units = pdk.slow.first();
  std::string enables;
  for (std::size_t index = 0; const Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    if (type.gate)
      enables += fmt::format("  {}/{}\n", instance_name(netlist, index),
                             type.inputs[type.gate->enable].name);
    ++index;
  }
  return core_constraints(1e3 / clock_MHz / units.ns_per_time_unit()) +
         fmt::format(
             "\nset_driving_cell -lib_cell {} [all_inputs]\n"
             "set_load {:g} [all_outputs]\n"
             "set_max_delay [expr {{$period * 0.9}}] -to [get_pins {{\n{}}}]\n",
             pdk.typical.buffers().front().name, pdk.port_load_pF() / units.pF_per_load_unit(),
             enables);
}

std::string wire_loads(const Layout& layout, const Pdk& pdk) {
  std::string text;
  for (Net net = 2; net < layout.netlist.net_count; ++net) {
    if (layout.wires_pF[net] == 0) continue;
    text += fmt::format("set_load {:.4g} [get_nets n{}]\n",
                        layout.wires_pF[net] / pdk.slow.first().pF_per_load_unit(), net);
  }
  return text;
}

}  // namespace

std::string core_constraints(double period) {
  return fmt::format("# The clock period, in the library's unit of time.\nset period {}\n\n{}",
                     period, read_file(bundled("integration/neuristor.sdc"), kBuildFileLimitBytes));
}

Files timing_files(const Layout& layout, const Pdk& pdk, double clock_MHz) {
  return {{"netlist.v", netlist_to_verilog(layout.netlist)},
          {"constraints.sdc", constraints(layout.netlist, pdk, clock_MHz)},
          {"wires.sdc", wire_loads(layout, pdk)}};
}

Timing analyse_timing(const Layout& layout, const Pdk& pdk, double clock_MHz) {
  const Netlist& netlist = layout.netlist;
  ToolJob job{timing_files(layout, pdk, clock_MHz),
              {"sta", "-no_splash", "-no_init", "-exit", "timing.tcl"},
              "timing.txt",
              "-version"};
  std::string script;
  for (int index = 0; const CellReader* file : pdk.slow.files_with(netlist.types)) {
    const std::string name = fmt::format("cells{}.lib", index++);
    job.inputs[name] = file->text();
    script += fmt::format("read_liberty {}\n", name);
  }
  job.inputs["timing.tcl"] = script + kTimingScript;
  job.error_mark = "Error";
  std::istringstream report(read_file(job.cached("timing analysis", [] {}), kBuildFileLimitBytes));

  Timing timing{std::numeric_limits<double>::infinity(), {}, {}};
  timing.block_slacks_ns.resize(netlist.blocks.size());
  double slack_ns = 0;
  for (std::string pin; report >> slack_ns >> pin;) {
    timing.slack_ns = std::min(timing.slack_ns, slack_ns);
    const std::size_t end = pin.find('/');
    if (end == std::string::npos) continue;
    const std::size_t index = std::stoul(pin.substr(pin.rfind("_c", end) + 2));
    std::optional<double>& worst = timing.block_slacks_ns[netlist.cells[index].block];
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
