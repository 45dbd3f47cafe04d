#include "sim/cli/explore_summary.h"

#include <algorithm>

#include "model/base/text.h"
#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

// A design's settings are shown where they differ from those of the row above. The first row shows
// them all, if they are few.
std::string front_table(const Json& front) {
  constexpr std::size_t kFewSettings = 4;
  std::vector<TableRow> rows{{"", "validation", "uJ/inference", "area (mm2)", "latency (ms)",
                              "settings, where they change"}};
  Json above = Json::object();
  double best = -1;
  for (const Json& point : front) {
    if (point["validation_accuracy"] <= best && point["is_chosen"] == false) continue;
    best = std::max(best, point["validation_accuracy"].get<double>());
    std::string changes;
    for (const auto& [key, value] : point["settings"].items()) {
      if (above.empty() ? point["settings"].size() <= kFewSettings : above[key] != value)
        changes += fmt::format("{}={} ", key.substr(key.find('.') + 1), plain(value));
    }
    above = point["settings"];
    rows.push_back({point["is_chosen"] == true ? "chosen" : "",
                    percent(point["validation_accuracy"]), number(point["energy_uJ"]),
                    number(point["area_mm2"]), number(point["latency_ms"]),
                    std::string(trim(changes))});
  }
  return format_table(rows, "<>>>><");
}

}  // namespace

std::string summarise_explore(const Json& result) {
  std::string summary = fmt::format(
      "{} of {} designs are on the front. These need the least energy for their accuracy,\nat the "
      "fixed level on {} validation samples, by the quick estimate:\n{}{}\n",
      result["front"].size(), result["points"].size(),
      count(result["points"][0]["validation_samples"]), front_table(result["front"]),
      text(result["path"]));
  const Json& chosen = result["chosen"];
  if (chosen.is_null()) return summary;
  summary += fmt::format("\nchosen: {} on {} test samples\n", percent(chosen["test_accuracy"]),
                         count(chosen["test_samples"]));
  if (chosen.contains("full")) {
    const Json& full = chosen["full"];
    summary += fmt::format("  synthesized, an estimated {} uJ ({} to {}), {} mm2 and {} ms\n",
                           number(full["energy_uJ"]), number(full["energy_uJ_low"]),
                           number(full["energy_uJ_high"]), number(full["area_mm2"]),
                           number(full["latency_ms"]));
  }
  for (const auto& [key, value] : chosen["settings"].items())
    summary += fmt::format("  {} = {}\n", key, plain(value));
  return summary + text(chosen["experiment"]) + "\n";
}

}  // namespace neuristor
