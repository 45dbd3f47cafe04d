#include "model/data/cell_grid.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "model/base/text.h"

namespace neuristor {
namespace {

std::string_view without_blanks(std::string_view cell) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (cell = trim(cell); cell.starts_with(kNoBreakSpace);) {
    cell = trim(cell.substr(kNoBreakSpace.size()));
  }
  while (cell.ends_with(kNoBreakSpace)) {
    cell = trim(cell.substr(0, cell.size() - kNoBreakSpace.size()));
  }
  return cell;
}

std::optional<double> plain_number(std::string_view text) {
  double value = NAN;  // It stays so if the number is out of range.
  if (std::from_chars(text.begin(), text.end(), value).ptr != text.end() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace

void CellGrid::add_row(std::size_t line, const Cells& cells, int fields) {
  auto width = static_cast<int>(cells.size());
  while (width > 0 && without_blanks(cells[width - 1]).empty()) --width;
  if (width == 0) return;
  rows_.push_back(
      {static_cast<std::uint32_t>(line), static_cast<std::uint32_t>(size()), width, fields});
  for (int column = 0; column < width; ++column) {
    letters_ += without_blanks(cells[column]);
    cell_starts_.push_back(static_cast<std::uint32_t>(letters_.size()));
  }
}

std::string_view CellGrid::cell(int row, int column) const {
  if (column >= width(row)) return {};
  const std::size_t at = rows_[row].first_cell + column;
  return {letters_.begin() + cell_starts_[at], letters_.begin() + cell_starts_[at + 1]};
}

Cells CellGrid::cells(int row) const {
  Cells all;
  for (int column = 0; column < width(row); ++column) all.emplace_back(cell(row, column));
  return all;
}

std::optional<double> number_in_cell(std::string_view cell) {
  constexpr std::size_t kLongestNumber = 400;
  if (cell.empty() || cell.size() > kLongestNumber) return std::nullopt;
  if (const std::optional<double> number = plain_number(cell)) return number;
  if (cell.ends_with(',') || cell.starts_with("+-")) return std::nullopt;
  std::string plain = lower_case(cell.substr(cell.starts_with('+') ? 1 : 0));
  if (plain == "true" || plain == "false") return plain == "true" ? 1 : 0;
  std::ranges::replace(plain, ',', '.');
  replace_all(plain, "\u2212", "-");
  return plain_number(plain);
}

bool is_missing_value(std::string_view cell) {
  constexpr std::size_t kLongest = 9;
  return cell.size() <= kLongest && cell != "Na" &&  // That is sodium.
         is_one_of(
             lower_case(cell),
             {"-",    "--",     "?",      "na",    "n/a",   "<na>",     "nan",       "-nan",
              "none", "null",   "inf",    "+inf",  "-inf",  "infinity", "-infinity", "#div/0!",
              "#n/a", "#name?", "#null!", "#num!", "#ref!", "#value!"});
}

}  // namespace neuristor
