// What a table's columns seem to hold, from their names and their cells.
#pragma once

#include <string>
#include <vector>

#include "model/data/number_table.h"

namespace neuristor {

enum class ColumnKind : std::uint8_t {
  kNumbers,
  kText,       // Fewer than half of its cells are numbers.
  kIndex,      // Row numbers or row names, headed as such.
  kLikeIndex,  // It counts the rows, or is headed like sample_id.
};

[[nodiscard]] ColumnKind kind_of(const NumberTable& table, int column);

// Its heading or, if that is empty or not the only one of its kind, "#3" for the third column.
[[nodiscard]] std::vector<std::string> column_names(const NumberTable& table);

// One column, or several if they are one-hot. Warns if others might be meant, and throws an Error
// if none looks like labels.
[[nodiscard]] std::vector<int> guess_label_columns(const NumberTable& table,
                                                   const std::vector<int>& candidates);

}  // namespace neuristor
