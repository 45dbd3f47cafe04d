// How a user's own samples were read.
#pragma once

#include "model/data/data_settings.h"
#include "model/store/json.h"

namespace neuristor {

// label_column, input_columns and ignored_columns. Empty unless the data is a table.
[[nodiscard]] Json columns_to_json(const DataSettings& settings);

// The user's label for each of these classes, or "" where there is no answer.
[[nodiscard]] std::vector<std::string> labels_of(std::span<const int> classes,
                                                 const DataSettings& settings);

}  // namespace neuristor
