#include "model/data/version_1_data.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/data/held_out.h"
#include "model/data/image_folder.h"
#include "model/data/labelled_arrays.h"
#include "model/data/split_paths.h"
#include "model/data/version_1_table.h"

namespace neuristor {
namespace version_1 {
namespace {

int column_named(const Table& table, std::span<const std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(table.header, name, lower_case);
    if (found != table.header.end()) return static_cast<int>(found - table.header.begin());
  }
  return -1;
}

bool is_all_text(const Table& table, int column) {
  return std::ranges::none_of(table.rows,
                              [&](const Cells& row) { return number_in(row[column]).has_value(); });
}

bool is_few_whole_numbers(const Table& table, int column) {
  std::set<double> values;
  for (const Cells& row : table.rows) {
    const double value = number_in(row[column]).value_or(NAN);
    if (value != std::floor(value)) return false;
    values.insert(value);
  }
  return values.size() > 1 && values.size() <= 64;
}

// -1 if it is unclear.
int find_labels(const Table& table, const std::string& wanted, int first) {
  const std::string name = lower_case(wanted);
  const int named = wanted.empty() ? column_named(table, kLabelHeadings)
                                   : column_named(table, std::array{std::string_view(name)});
  if (named >= 0) return named;
  const int last = static_cast<int>(table.rows[0].size()) - 1;
  for (int column = 0; column <= last; ++column) {
    if (wanted == std::to_string(column + 1)) return column;
  }
  for (const auto test : {is_all_text, is_few_whole_numbers}) {
    if (const bool is_first = test(table, first); is_first != test(table, last)) {
      return is_first ? first : last;
    }
  }
  return -1;
}

// Only a header that tells all the columns apart is of use to later files.
ColumnNames name_columns(const Table& table, int first, int labels) {
  ColumnNames names;
  const bool has_names =
      !table.header.empty() &&
      std::set(table.header.begin(), table.header.end()).size() == table.header.size();
  for (int column = 0; column < std::ssize(table.rows[0]); ++column) {
    const std::string name = has_names && !table.header[column].empty()
                                 ? table.header[column]
                                 : fmt::format("#{}", column + 1);
    if (column == labels) {
      names.label = name;
    } else {
      (column < first ? names.ignored : names.inputs).push_back(name);
    }
  }
  return names;
}

LabelledSamples read_samples(const fs::path& path, const std::string& label_column,
                             ColumnNames& names) {
  if (lower_case(path.extension().string()) == ".npz") return read_labelled_arrays(path);
  const Table table = read_table(path);
  const std::size_t columns = table.rows[0].size();
  constexpr std::array<std::string_view, 3> kIndexHeadings{"", "id", "index"};
  const int first = columns > 2 && column_named(table, kIndexHeadings) == 0 ? 1 : 0;
  const int labels = find_labels(table, label_column, first);
  if (labels < 0 || columns < 2) {
    throw Error("{}: it is unclear which column has the labels; add --set data.label_column=NAME",
                path.string());
  }
  if (names.inputs.empty()) names = name_columns(table, first, labels);
  const auto number = [&](const std::string& cell) {
    const double value = number_in(cell).value_or(NAN);
    if (std::isfinite(static_cast<float>(value))) return value;
    throw Error("{}: \"{:.60}\" is not a finite number", path.string(), cell);
  };
  const bool has_names = is_all_text(table, labels);
  LabelledSamples samples{path.string(), {}, {}};
  for (const Cells& row : table.rows) {
    samples.labels.push_back(has_names ? row[labels] : fmt::to_string(number(row[labels])));
    for (int column = first; column < std::ssize(row); ++column) {
      if (column != labels) samples.array.values.push_back(static_cast<float>(number(row[column])));
    }
  }
  samples.array.shape = {samples.labels.size(), samples.features()};
  return samples;
}

LabelledSamples read_place(const fs::path& place, const std::string& label_column,
                           ColumnNames& names) {
  if (!fs::is_directory(place)) return read_samples(place, label_column, names);
  const auto read_split = [&](Split split) -> std::optional<LabelledSamples> {
    for (const fs::path& path : entries_in(place)) {
      if (fs::is_regular_file(path) &&
          is_one_of(lower_case(path.extension().string()), {".csv", ".tsv", ".npz"}) &&
          lower_case(path.stem().string()).find(name_of(split)) != std::string::npos) {
        return read_samples(path, label_column, names).only(split);
      }
    }
    return std::nullopt;
  };
  std::optional<LabelledSamples> training = read_split(Split::kTrain);
  std::optional<LabelledSamples> test = read_split(Split::kTest);
  if (!training && !test)
    throw Error("{}: has no npz or CSV file named for a split", place.string());
  return join_splits(place.string(), std::move(training), std::move(test));
}

}  // namespace
}  // namespace version_1

LabelledSamples read_version_1_data(DataSettings& settings) {
  const fs::path place = locate_data(settings);
  ColumnNames names;
  LabelledSamples samples = version_1::read_place(place, settings.label_column, names);
  if (settings.record->has_rows()) return samples;
  DataRecord record = split_samples_at_random(samples, settings.test_fraction);
  record.path = place;
  record.test_fraction = settings.test_fraction;
  record.is_version_1 = true;
  record.version_1_columns = std::move(names);
  settings.record = std::make_shared<const DataRecord>(std::move(record));
  return samples;
}

}  // namespace neuristor
