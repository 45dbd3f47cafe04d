#include "sim/cli/learning_summary.h"

#include <fmt/format.h>

#include <cstdint>
#include <vector>

#include "sim/cli/json_text.h"
#include "sim/cli/spiking_summary.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

std::string learning_table(const Json& learning) {
  const bool has_tiles = learning.contains("device_pulses");
  std::vector<TableRow> rows{{"layer", "error events", "rate (Hz)", "device writes"}};
  if (has_tiles) rows[0].insert(rows[0].end(), {"in cells (uJ)", "worst cell's pulses"});
  const auto add = [&](const std::string& name, const Json& part) {
    rows.push_back({name, count(part["error_events"]), number(part["event_rate_hz"]),
                    count(part["device_writes"])});
    if (!has_tiles) return;
    rows.back().insert(rows.back().end(),
                       {number(part["write_energy_uJ"]), count(part["worst_cell_pulses"])});
  };
  for (const Json& layer : learning["layers"]) add(count(rows.size() - 1), layer);
  add("all", learning);
  return format_table(rows, std::string(rows[0].size(), '>'));
}

std::string cost_lines(const Json& cost) {
  std::string lines = fmt::format("writes take an estimated {} uJ for each sample",
                                  number(cost["energy_per_sample_uJ"]));
  if (cost["carry_ram_bits"] > 0)
    lines += fmt::format(", and {} bits of carry RAM", count(cost["carry_ram_bits"]));
  if (cost.contains("lifetime_samples")) {
    lines +=
        fmt::format("\nat this rate, the worst cell reaches {:g} pulses after {:.2g} samples",
                    cost["endurance_pulses"].get<double>(), cost["lifetime_samples"].get<double>());
  }
  return lines + "\n";
}

}  // namespace

std::string learning_summary(const Json& learning) {
  if (learning.contains("without_plasticity")) return spiking_summary(learning);
  std::string summary = learning_table(learning);
  if (learning.contains("write_cost")) summary += cost_lines(learning["write_cost"]);
  const bool has_widths = learning.value("update", "proportional") == "proportional";
  if (has_widths && learning.value("clamped_widths", std::int64_t{0}) > 0) {
    summary += fmt::format("{} events wanted a wider pulse than the widest; raise learn.tick_ns\n",
                           count(learning["clamped_widths"]));
  }
  if (has_widths && learning.value("zero_widths", std::int64_t{0}) > 0) {
    summary += fmt::format("{} events were too small for a pulse of one tick, and wrote nothing\n",
                           count(learning["zero_widths"]));
  }
  if (learning.contains("accuracy")) {
    summary += fmt::format("accuracy {} on {} {} samples, after learning from {} at the {} level\n",
                           percent(learning["accuracy"]), count(learning["samples"]),
                           learning.value("tested_on", "test"), count(learning["lessons"]),
                           text(learning["level"]));
  }
  if (learning.contains("accuracy_before")) {
    summary +=
        fmt::format("it was {} before, and is {} without drift and stuck cells\n",
                    percent(learning["accuracy_before"]), percent(learning["accuracy_undamaged"]));
  }
  if (learning.contains("waves")) summary += fmt::format("waveform: {}\n", text(learning["waves"]));
  if (learning.contains("mismatches")) {
    summary += fmt::format("{} ({} samples learnt in lockstep)\n", verdict(learning),
                           count(learning["lockstep_samples"]));
  }
  return summary;
}

}  // namespace neuristor
