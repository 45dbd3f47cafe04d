#include "sim/cli/data_summary.h"

#include <fmt/ranges.h>

#include <vector>

#include "model/base/text.h"
#include "sim/cli/json_text.h"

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

}  // namespace neuristor
