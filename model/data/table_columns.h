// Which columns of a table are inputs, and which have the labels.
#pragma once

#include <vector>

#include "model/data/data_settings.h"
#include "model/data/number_table.h"

namespace neuristor {

struct ColumnRoles {
  std::vector<int> inputs;
  std::vector<int> labels;  // Several if they are one-hot.
};

// For the first table of a data set. Guesses what the settings leave open, and writes that into
// them.
[[nodiscard]] ColumnRoles choose_columns(const NumberTable& table, DataSettings& settings);

// For a later table: the columns that the settings name. If it has other names or none, they are
// taken in their order.
[[nodiscard]] ColumnRoles match_columns(const NumberTable& table, const DataSettings& settings,
                                        bool needs_labels);

// All but row numbers and row names, for a table that has no labels and matches nothing.
[[nodiscard]] std::vector<int> value_columns(const NumberTable& table);

}  // namespace neuristor
