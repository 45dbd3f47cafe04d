#include "model/data/labelled_table.h"

#include <cmath>

#include "model/base/error.h"
#include "model/data/column_kinds.h"

namespace neuristor {
namespace {

float input_at(const NumberTable& table, int row, int column) {
  if (!table.has_number(row, column)) {
    throw Error(
        "{}: \"{:.60}\" is not a finite number; mend it, remove its row, or name its column in "
        "data.ignored_columns",
        table.place(row, column), table.text(row, column));
  }
  const double value = table.number(row, column);
  const auto narrow = static_cast<float>(value);
  if (!std::isfinite(narrow)) throw Error("{}: is too large for a float", table.place(row, column));
  return narrow;
}

int hot_column(const NumberTable& table, int row, const std::vector<int>& columns) {
  std::vector<int> hot = columns;
  std::erase_if(hot, [&](int column) { return table.number(row, column) == 0; });
  if (hot.size() == 1 && table.number(row, hot[0]) == 1) return hot[0];
  throw Error("{}: the label columns are not one-hot in this row", table.place(row, columns[0]));
}

}  // namespace

LabelledSamples samples_in(const NumberTable& table, const ColumnRoles& roles) {
  const std::vector<std::string> names = column_names(table);
  LabelledSamples samples{table.name(), {}, std::vector<std::string>(table.rows())};
  samples.array.shape = {samples.labels.size(), roles.inputs.size()};
  for (int row = 0; row < table.rows(); ++row) {
    for (const int column : roles.inputs) {
      samples.array.values.push_back(input_at(table, row, column));
    }
    if (roles.labels.size() == 1) samples.labels[row] = table.text(row, roles.labels[0]);
    if (roles.labels.size() > 1) samples.labels[row] = names[hot_column(table, row, roles.labels)];
  }
  return samples;
}

}  // namespace neuristor
