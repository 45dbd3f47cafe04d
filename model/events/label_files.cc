#include "model/events/label_files.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/number_table.h"
#include "model/events/event_file.h"

namespace neuristor {
namespace {

constexpr std::int64_t kMostExact = std::int64_t{1} << 53;

// A first row with a damaged cell passes for a header, or for a row of units in brackets.
bool has_number(const std::string& name) {
  const std::string last_word = name.substr(name.rfind('(') + 1);
  return !last_word.empty() && last_word.find_first_not_of("0123456789)") == std::string::npos;
}

// Each column is described by the words that its name may contain.
class Columns {
 public:
  Columns(const TextFile& file, const std::vector<std::vector<std::string>>& words)
      : table_(file.name, decode_text(file.bytes, file.name)) {
    if (std::ranges::any_of(table_.header(), has_number)) {
      throw Error("{}: the row before this one has both text and a number", table_.place(0, 0));
    }
    std::vector<std::string> expected;
    for (const std::vector<std::string>& choices : words) {
      expected.push_back(choices[0]);
      const auto named = std::ranges::find_if(table_.header(), [&](const std::string& name) {
        return std::ranges::any_of(choices, [&](const std::string& word) {
          return lower_case(name).find(word) != std::string::npos;
        });
      });
      const auto column = static_cast<int>(named - table_.header().begin());
      if (named != table_.header().end() && std::ranges::count(columns_, column) == 0) {
        columns_.push_back(column);
      }
    }
    if (columns_.size() == words.size()) return;
    if (table_.columns() != std::ssize(words)) {
      throw Error("{}: has {} columns, expected {}", file.name, table_.columns(),
                  fmt::join(expected, ", "));
    }
    for (columns_.clear(); columns_.size() < words.size();) {
      columns_.push_back(static_cast<int>(columns_.size()));
    }
  }

  [[nodiscard]] int rows() const { return table_.rows(); }
  [[nodiscard]] std::string place(int row, int column) const {
    return table_.place(row, columns_[column]);
  }

  [[nodiscard]] std::int64_t whole(int row, int column, std::string_view what, std::int64_t lowest,
                                   std::int64_t highest) const {
    const double value = table_.number(row, columns_[column]);
    if (value < static_cast<double>(lowest) || value > static_cast<double>(highest) ||
        value != std::floor(value)) {
      throw Error("{}: the {} is {}, expected a whole number from {} to {}", place(row, column),
                  what, value, lowest, highest);
    }
    return static_cast<std::int64_t>(value);
  }

 private:
  NumberTable table_;
  std::vector<int> columns_;
};

}  // namespace

std::vector<LabelledWindow> parse_gesture_labels(const TextFile& file) {
  const Columns table(file, {{"class", "label"}, {"start"}, {"end"}});
  std::vector<LabelledWindow> windows;
  for (int row = 0; row < table.rows(); ++row) {
    const auto label = static_cast<int>(table.whole(row, 0, "class", 1, kMostLabel + 1) - 1);
    const std::int64_t start_us = table.whole(row, 1, "start", 0, kMostExact);
    windows.push_back({label, {start_us, table.whole(row, 2, "end", start_us + 1, kMostExact)}});
  }
  return windows;
}

std::vector<ListedRecording> parse_trial_list(const TextFile& file) {
  constexpr std::string_view kPadding = " \t\",;\u00A0";  // A spreadsheet's, too.
  std::istringstream lines(decode_text(file.bytes, file.name));
  std::vector<ListedRecording> listed;
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    line.erase(0, line.find_first_not_of(kPadding)).erase(line.find_last_not_of(kPadding) + 1);
    if (line.empty() || line.starts_with('#')) continue;
    std::ranges::replace(line, '\\', '/');
    listed.push_back({plain_name(line).stem(), fmt::format("{}:{}", file.name, number)});
  }
  if (listed.empty()) throw Error("{}: names no recording", file.name);
  return listed;
}

std::vector<ListedRecording> parse_index_list(const TextFile& file) {
  const Columns table(file, {{"index", "sample"}, {"label", "class"}});
  std::vector<ListedRecording> listed;
  listed.reserve(table.rows());
  for (int row = 0; row < table.rows(); ++row) {
    listed.push_back({std::to_string(table.whole(row, 0, "index", 0, kMostExact)),
                      table.place(row, 0),
                      static_cast<int>(table.whole(row, 1, "label", 0, kMostLabel))});
  }
  return listed;
}

}  // namespace neuristor
