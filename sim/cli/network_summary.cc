#include "sim/cli/network_summary.h"

#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {

std::string summarise_description(const Json& result) {
  std::vector<TableRow> populations{{"population", "model", "size"}};
  for (const Json& each : result["populations"]) {
    populations.push_back({text(each["name"]), text(each["model"]), count(each["size"])});
  }
  std::vector<TableRow> projections{{"from", "to", "projection", "weights"}};
  for (const Json& each : result["projections"]) {
    projections.push_back(
        {text(each["source"]), text(each["target"]), text(each["kind"]), count(each["weights"])});
  }
  std::vector<TableRow> levels{{"level", "supported"}};
  for (const auto& [name, level] : result["levels"].items()) {
    levels.push_back({name, level["supported"] == true ? "yes" : "no: " + text(level["reason"])});
  }
  return fmt::format("{}\n{}\n{}", format_table(populations, "<<>"),
                     format_table(projections, "<<<>"), format_table(levels, "<<"));
}

std::string summarise_settings(const Json& result) {
  constexpr std::size_t kLongestValue = 40;  // A measured device's tables run to pages.
  std::vector<TableRow> rows{{"key", "value", "accepts"}};
  for (const Json& setting : result["settings"]) {
    const std::string value = text(setting["value"]);
    rows.push_back({text(setting["key"]),
                    value.size() > kLongestValue ? "(long: see --json)" : value,
                    text(setting["accepts"])});
  }
  return format_table(rows, "<<<");
}

}  // namespace neuristor
