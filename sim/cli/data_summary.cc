#include "sim/cli/data_summary.h"

#include <fmt/ranges.h>

#include <vector>

#include "model/base/text.h"
#include "sim/cli/event_notes.h"
#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

std::string line_of_names(const Json& result, const char* key, const char* title) {
  auto names = result.value(key, std::vector<std::string>{});
  for (std::string& name : names) {
    if (name.find_first_of(",\n") != std::string::npos) name = Json(name).dump();
  }
  constexpr std::size_t kMostInFull = 16;
  if (names.empty()) return "";
  return fmt::format(
      "{}: {}\n", title,
      names.size() > kMostInFull ? short_list(names) : fmt::to_string(fmt::join(names, ", ")));
}

std::string chosen_line(const Json& chosen) {
  std::string line = "chosen from the data:";
  for (const auto& [key, value] : chosen.items()) {
    const bool is_for_each_input =
        is_one_of(key, {"data.offset", "data.scale"}) && value.size() > 1;
    line += fmt::format(" {}={}", key, is_for_each_input ? "[one for each input]" : plain(value));
  }
  return line + "\n";
}

}  // namespace

std::string own_data_lines(const Json& result) {
  return (result.contains("label_column")
              ? fmt::format("label column: {}\n", text(result["label_column"]))
              : "") +
         line_of_names(result, "input_columns", "input columns") +
         line_of_names(result, "ignored_columns", "ignored columns") +
         line_of_names(result, "class_names", "class names") +
         (result.contains("chosen") ? chosen_line(result["chosen"]) : "");
}

std::string summarise_data(const Json& result) {
  const bool is_set = result.contains("splits");
  const bool is_flat = result.contains("input_columns") || result.contains("most_steps") ||
                       (result.contains("inputs") && result["height"] == 1);
  std::string summary = fmt::format(
      "{}: {}, {}", text(result["file"]), text(result[is_set ? "layout" : "format"]),
      is_flat ? count(result["inputs"]) + " inputs"
              : fmt::format("{} x {} pixels", count(result["width"]), count(result["height"])));
  if (result.contains("most_steps")) {
    const bool varies = result["fewest_steps"] != result["most_steps"];
    summary +=
        fmt::format(" in each of {}{} steps", varies ? count(result["fewest_steps"]) + " to " : "",
                    count(result["most_steps"]));
  }
  if (result.contains("events")) summary += fmt::format(", {} events", count(result["events"]));
  if (result.contains("frames")) summary += fmt::format(" in {} frames", count(result["frames"]));
  if (result.contains("duration_us")) {
    summary +=
        fmt::format(" in {}{} us", is_set ? "samples of up to " : "", count(result["duration_us"]));
  }
  summary += '\n' + event_notes(result);
  if (result.contains("path")) summary += text(result["path"]) + "\n";
  if (!is_set) return summary;
  std::vector<TableRow> rows{
      {"split", "samples", "classes",
       result.contains("steps_by_label") ? "steps by label" : "samples by label"}};
  for (const auto& [name, split] : result["splits"].items()) {
    rows.push_back(
        {name, count(split["samples"]), count(split["classes"]),
         fmt::to_string(fmt::join(
             split.value("steps_by_label", split["samples_by_label"]).get<std::vector<int>>(),
             " "))});
  }
  return summary + own_data_lines(result) + format_table(rows, "<>><");
}

}  // namespace neuristor
