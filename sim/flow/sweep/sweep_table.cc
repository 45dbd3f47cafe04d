#include "sim/flow/sweep/sweep_table.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "sim/flow/sweep/point_figures.h"

namespace neuristor {
namespace {

// A cell that a spreadsheet would take for a formula gets an apostrophe.
std::string csv_cell(const Json& value) {
  if (value.is_number() || value.is_boolean()) return value.dump();
  std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  if (text.find_first_of("=+-@") == 0) text.insert(0, "'");
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

std::string points_to_csv(const Json& points) {
  std::vector<std::string> keys{"level",          "seed",      "chips",
                                "samples",        "accuracy",  "accuracy_std",
                                "ci95_low",       "ci95_high", "interval_over",
                                "non_idealities", "remedies",  "validation_accuracy"};
  keys.insert(keys.end(), kCostKeys.begin(), kCostKeys.end());
  keys.insert(keys.end(), {"meets_budget", "is_on_front", "is_chosen"});
  std::erase_if(keys, [&](const std::string& key) {
    return std::ranges::none_of(points, [&](const Json& point) { return point.contains(key); });
  });
  std::string csv;
  for (const Json& point : points) {
    Json row = point["settings"];
    for (const std::string& key : keys) row[key] = point.value(key, Json(""));
    std::vector<std::string> names;
    std::vector<std::string> cells;
    for (const auto& [name, value] : row.items()) {
      names.push_back(name);
      cells.push_back(csv_cell(value));
    }
    if (csv.empty()) csv = fmt::format("{}\n", fmt::join(names, ","));
    csv += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return csv;
}

}  // namespace neuristor
