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

}  // namespace neuristor
