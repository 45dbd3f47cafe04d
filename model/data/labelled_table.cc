#include "neuristor/data/labelled_table.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/data/number_table.h"

namespace neuristor {
namespace {

const std::initializer_list<std::string_view> kLabelHeadings{"label", "labels", "class", "target",
                                                             "category"};

int column_named(const NumberTable& table, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(table.header(), name, lower_case);
    if (found != table.header().end()) return static_cast<int>(found - table.header().begin());
  }
  return -1;
}

// Those of a measurement would be many, or have fractions.
bool looks_like_labels(const NumberTable& table, int column) {
  constexpr std::size_t kMostLikely = 64;
  std::set<double> values;
  for (int row = 0; row < table.rows(); ++row) {
    if (!table.has_number(row, column)) return false;
    const double value = table.number(row, column);
    values.insert(value);
    if (value != std::floor(value) || values.size() > kMostLikely) return false;
  }
  return values.size() > 1;
}

bool is_all_text(const NumberTable& table, int column) {
  for (int row = 0; row < table.rows(); ++row) {
    if (table.has_number(row, column)) return false;
  }
  return true;
}

int chosen_column(const NumberTable& table, const std::string& file, const std::string& wanted) {
  if (const int named = column_named(table, {lower_case(wanted)}); named >= 0) return named;
  for (int column = 0; column < table.columns(); ++column) {
    if (wanted == std::to_string(column + 1)) return column;
  }
  throw Error("{}: data.label_column is {}, expected {}a number from 1 to {}", file, wanted,
              table.header().empty()
                  ? ""
                  : fmt::format("a name such as {}, or ", nearest(wanted, table.header())),
              table.columns());
}

int find_labels(const NumberTable& table, const std::string& file, int first) {
  const int named = column_named(table, kLabelHeadings);
  if (named >= 0) return named;
  const int last = table.columns() - 1;
  for (const auto test : {is_all_text, looks_like_labels}) {
    if (const bool is_first = test(table, first); is_first != test(table, last)) {
      return is_first ? first : last;
    }
  }
  throw Error(
      "{}: it is unclear which column has the labels; name it label, or add --set "
      "data.label_column=NAME or its number",
      file);
}

}  // namespace

LabelledArray read_labelled_table(const std::filesystem::path& path,
                                  const std::string& label_column) {
  const NumberTable table(path, kLabelHeadings);
  LabelledArray array{path.string(), {}, {}};
  const int first = table.columns() > 2 && column_named(table, {"", "id", "index"}) == 0 ? 1 : 0;
  if (table.columns() < 2)
    throw Error("{}: has one column, expected inputs and a label", array.name);
  const int labels = label_column.empty() ? find_labels(table, array.name, first)
                                          : chosen_column(table, array.name, label_column);
  const bool has_names = is_all_text(table, labels);
  for (int row = 0; row < table.rows(); ++row) {
    array.labels.push_back(has_names ? std::string(table.text(row, labels))
                                     : fmt::to_string(table.number(row, labels)));
    if (array.labels.back().empty()) throw Error("{}: has no label", table.place(row, labels));
    for (int column = first; column < table.columns(); ++column) {
      if (column == labels) continue;
      const auto value = static_cast<float>(table.number(row, column));
      if (!std::isfinite(value))
        throw Error("{}: is too large for a float", table.place(row, column));
      array.samples.values.push_back(value);
    }
  }
  array.samples.shape = {array.labels.size(), array.features()};
  return array;
}

}  // namespace neuristor
