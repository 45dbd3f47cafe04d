#include "sim/flow/io/own_data_summary.h"

#include <algorithm>

#include "model/data/class_names.h"

namespace neuristor {

Json columns_to_json(const DataSettings& settings) {
  if (settings.input_columns.empty()) return Json::object();
  return {{"label_column", settings.label_column},
          {"input_columns", settings.input_columns},
          {"ignored_columns", settings.ignored_columns}};
}

std::vector<std::string> labels_of(std::span<const int> classes, const DataSettings& settings) {
  const std::vector<std::string> names =
      class_names(settings, classes.empty() ? 0 : std::ranges::max(classes) + 1);
  std::vector<std::string> labels;
  for (const int index : classes) labels.push_back(index < 0 ? "" : names[index]);
  return labels;
}

}  // namespace neuristor
