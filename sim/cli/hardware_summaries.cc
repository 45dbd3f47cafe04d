#include "sim/cli/hardware_summaries.h"

#include <cmath>
#include <vector>

#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

std::vector<std::string> designs_in(const Json& cost) {
  std::vector<std::string> names{"analog", "mixed_signal", "digital"};
  std::erase_if(names, [&](const std::string& name) { return !cost.contains(name); });
  return names;
}

std::string if_any(const Json& object, const char* key, std::string (*format)(const Json&)) {
  return object.contains(key) ? format(object[key]) : "";
}

std::string thousandths(const Json& value) { return fmt::format("{:.3f}", value.get<double>()); }

std::string core_note(const Json& design) {
  if (!design.contains("core")) return "";
  const Json& core = design["core"];
  const bool is_quick = core["method"] == "quick";
  return fmt::format(
      "the slowest of {} samples takes {} ms{}\n"
      "core: {} mm2, {} mW and {} uJ in {} at {} nm, {} V and {} MHz; {} cycles an inference\n"
      "  {}; its area is scaled by {} and its energy by {}\n",
      count(core["timed_samples"]), number(design["worst_latency_ms"]),
      is_quick ? "" : fmt::format("; an idle chip takes {} mW", number(design["idle_power_mW"])),
      number(core["area_mm2"]), number(core["power_mW"]), number(core["energy_uJ"]),
      is_quick ? "the built-in cells" : text(core["library"]), number(core["node_nm"]),
      number(core["supply_V"]), number(core["clock_MHz"]), count(core["cycles"]),
      is_quick ? "the quick estimate"
               : fmt::format("toggles of {} cycles", count(core["gate_cycles"])),
      number(core["area_scaling"]), number(core["energy_scaling"]));
}

}  // namespace

std::string summarise_regress(const Json& result) {
  std::vector<TableRow> rows{{"variant", "cases", "whole samples", "cycles", "failures"}};
  for (const Json& variant : result["variants"]) {
    rows.push_back({text(variant["variant"]), count(variant["cases"]), count(variant["samples"]),
                    count(variant["cycles"]), count(variant["failures"])});
  }
  std::string summary = format_table(rows, "<>>>>");
  for (const Json& failure : result["failures"]) {
    summary += fmt::format("FAIL: {}\n", text(failure["replay"]));
  }
  return summary + (result["failures"].empty() ? "PASS\n" : "");
}

std::string cost_table(const Json& cost) {
  std::vector<TableRow> rows{{"design", "tiles", "area (mm2)", "power (mW)", "latency (ms)",
                              "uJ/inference", "low to high", "pJ/synaptic op"}};
  for (const std::string& name : designs_in(cost)) {
    const Json& design = cost[name];
    rows.push_back({name, count(design["tiles"]), number(design["area_mm2"]),
                    number(design["power_mW"]), number(design["latency_ms"]),
                    number(design["energy_uJ"]),
                    fmt::format("{:.3g} to {:.3g}", design["energy_uJ_low"].get<double>(),
                                design["energy_uJ_high"].get<double>()),
                    if_any(design, "energy_per_synaptic_operation_pJ", number)});
  }
  return fmt::format(
             "estimated cost at {} nm, on {} samples of {} input{}\n", number(cost["node_nm"]),
             count(cost["samples"]), cost["input"] == "data" ? "test" : text(cost["input"]),
             cost["assumptions"] == "paper" ? "; analog and mixed_signal as the paper assumes"
                                            : "") +
         format_table(rows, "<>>>>>>>");
}

namespace {

std::string workload_lines(const Json& counts) {
  return fmt::format(
      "as NeuroBench counts: {} bytes of parameters; {} of the weights and {} of the outputs are "
      "0\n"
      "  for each sample, of {} dense operations: {} effective accumulates and {} "
      "multiply-accumulates\n",
      count(counts["footprint_bytes"]), percent(counts["connection_sparsity"]),
      percent(counts["activation_sparsity"]), number(counts["dense_operations"]),
      number(counts["effective_acs"]), number(counts["effective_macs"]));
}

}  // namespace

std::string summarise_cost(const Json& result) {
  std::string summary = fmt::format("{} ({})\n", text(result["run"]), text(result["experiment"]));
  for (const std::string& name : designs_in(result)) {
    const Json& design = result[name];
    std::vector<TableRow> rows{{name, "area (mm2)", "power (mW)", "basis"}};
    for (const auto& [part_name, part] : design["parts"].items()) {
      rows.push_back(
          {part_name, number(part["area_mm2"]), number(part["power_mW"]), text(part["basis"])});
    }
    summary += fmt::format("\n{}latency: {}\n{}", format_table(rows, "<>><"),
                           text(design["latency_basis"]), core_note(design));
  }
  summary += "\n" + cost_table(result) + "mixed_signal over analog:";
  for (const auto& [name, ratio] : result["mixed_signal_over_analog"].items()) {
    summary += fmt::format(" {} {:.2f}", name, ratio.get<double>());
  }
  return summary +
         fmt::format("\nwriting the tiles, once: {} pulses and an estimated {} uJ\n",
                     count(result["programming"]["pulses"]),
                     number(result["programming"]["energy_uJ"])) +
         workload_lines(result["neurobench"]) +
         (result.contains("path") ? text(result["path"]) + "\n" : "");
}

std::string summarise_synth(const Json& result) {
  std::vector<TableRow> rows{{"block", "cells", "flip-flops", "clock gates", "logic (mm2)",
                              "RAM bits", "RAM (mm2)", "slack (ns)"}};
  const auto add = [&](const std::string& name, const Json& block) {
    rows.push_back({name, count(block["cells"]), count(block["flip_flops"]),
                    count(block["clock_gates"]), thousandths(block["logic_mm2"]),
                    count(block["ram_bits"]), thousandths(block["ram_mm2"]),
                    if_any(block, "slack_ns", thousandths)});
  };
  for (const Json& block : result["blocks"]) add(text(block["block"]), block);
  add("all", result);
  return format_table(rows, "<>>>>>>>") +
         fmt::format("an estimated {} mm2 at {} nm, with {} mm of {} wires and {} RAM macros\n",
                     thousandths(result["area_mm2"]), number(result["node_nm"]),
                     count(std::llround(result["wire_mm"].get<double>())), text(result["wires"]),
                     result["rams"] == "library" ? "the library's" : "modelled") +
         fmt::format("{}: {} MHz in {}, and {} cycles of its gates against the golden model\n",
                     result.contains("failure") ? "FAIL" : "PASS", number(result["clock_MHz"]),
                     text(result["timing_library"]), count(result["lockstep"]["cycles"])) +
         (result.contains("path") ? text(result["path"]) + "\n" : "");
}

std::string summarise_search(const Json& result) {
  std::vector<TableRow> rows(1);
  std::string options;
  for (const auto& [key, bits] : result["settings"].items()) {
    rows[0].push_back(key.substr(key.find('.') + 1, key.find('_') - key.find('.') - 1));
    options += fmt::format(" --set {}={}", key, bits.dump());
  }
  rows[0].insert(rows[0].end(), {"logic (mm2)", "RAM (mm2)", "neuron (mV)", "validation", "test"});
  for (const Json& point : result["points"]) {
    TableRow& row = rows.emplace_back();
    for (const Json& bits : point["settings"]) row.push_back(count(bits));
    row.insert(row.end(),
               {thousandths(point["neuron_logic_mm2"]), thousandths(point["neuron_ram_mm2"]),
                thousandths(point["neuron_change_mV"]), percent(point["validation_accuracy"]),
                if_any(point, "accuracy", percent)});
  }
  return format_table(rows, std::string(rows[0].size(), '>')) +
         fmt::format("the neuron's logic is {} smaller with:\n {}\n", percent(result["area_saved"]),
                     options);
}

}  // namespace neuristor
