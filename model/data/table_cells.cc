#include "neuristor/data/table_cells.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>

#include "neuristor/base/text.h"

namespace neuristor {

Cells split_cells(std::string_view line, char delimiter) {
  Cells cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter != delimiter || quoted) {
      cells.back() += letter;
    } else if (delimiter != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> number_in_cell(std::string_view cell) {
  if (cell.starts_with('+')) cell.remove_prefix(1);
  std::string with_point;
  if (cell.find(',') != std::string_view::npos) {
    std::ranges::replace_copy(cell, std::back_inserter(with_point), ',', '.');
    cell = with_point;
  }
  double value = NAN;  // It stays so if the number is out of range.
  if (cell.empty() || std::from_chars(cell.begin(), cell.end(), value).ptr != cell.end())
    return std::nullopt;
  return value;
}

// A spreadsheet's error value starts with # too, and must not make its row vanish.
bool is_comment_line(std::string_view line) {
  constexpr std::array kErrors{"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  line = trim(line);
  return line.starts_with('#') &&
         std::ranges::none_of(kErrors, [&](const char* error) { return line.starts_with(error); });
}

}  // namespace neuristor
