#include "neuristor/data/number_table.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <iterator>
#include <optional>
#include <string_view>
#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"

namespace neuristor {
namespace {

constexpr std::size_t kLimitBytes = std::size_t{1} << 28;

std::optional<double> parse_number(std::string_view cell) {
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

// A blank as the delimiter stands for any run of blanks.
std::vector<std::string> split(std::string_view line, char delimiter) {
  std::vector<std::string> cells(1);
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

// A spreadsheet's error value starts with # too, and must not make its row vanish.
bool is_comment(std::string_view line) {
  constexpr std::array kErrors{"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  line = trim(line);
  return line.starts_with('#') &&
         std::ranges::none_of(kErrors, [&](const char* error) { return line.starts_with(error); });
}

// Titles can hold anything, so the last line with a digit decides.
char find_delimiter(const std::vector<std::string_view>& lines) {
  std::string_view last;
  for (const std::string_view line : lines) {
    if (!is_comment(line) && line.find_first_of("0123456789") != std::string_view::npos)
      last = line;
  }
  for (const char delimiter : {';', '\t', ',', ' '}) {
    if (split(last, delimiter).size() > 1) return delimiter;
  }
  return last.find(';') != std::string_view::npos ? ';' : ',';
}

// A title or a header has no number, or is a name and its value, such as "Temperature, 300".
bool is_text(const std::vector<std::string>& cells) {
  constexpr std::array kMissing{"n/a", "na", "none", "null"};
  if (std::ranges::count(kMissing, lower_case(cells[0])) > 0) return false;
  const auto numbers = std::ranges::count_if(
      cells, [](const std::string& cell) { return parse_number(cell).has_value(); });
  return numbers == 0 ||
         (numbers == 1 && !cells[0].empty() &&
          std::isalpha(static_cast<unsigned char>(cells[0][0])) != 0 && !parse_number(cells[0]));
}

// Instruments often put the units in a row of their own, under the names.
std::vector<std::string> header_in(const std::vector<std::vector<std::string>>& preamble,
                                   std::size_t columns) {
  constexpr std::size_t kLongestUnit = 7;
  const auto is_unit = [](const std::string& cell) { return cell.size() <= kLongestUnit; };
  std::vector<std::string> header;
  for (const std::vector<std::string>& cells : preamble) {
    if (cells.size() < columns) continue;
    if (header.size() != cells.size() || !std::ranges::all_of(cells, is_unit) ||
        std::ranges::all_of(header, is_unit)) {
      header = cells;
      continue;
    }
    for (std::size_t i = 0; i < header.size(); ++i) {
      if (!cells[i].empty() && cells[i] != "-") header[i] += fmt::format(" ({})", cells[i]);
    }
  }
  header.resize(std::min(header.size(), columns));
  return header;
}

}  // namespace

NumberTable::NumberTable(const std::filesystem::path& path)
    : NumberTable(path.string(), read_text_file(path, kLimitBytes)) {}

NumberTable::NumberTable(std::string name, std::string text) : name_(std::move(name)) {
  replace_all(text, "\u2212", "-");
  replace_all(text, "\u00A0", " ");
  const std::vector<std::string_view> lines = lines_of(text);
  const char delimiter = find_delimiter(lines);
  std::vector<std::vector<std::string>> preamble;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const bool comment = is_comment(lines[line]);
    std::vector<std::string> cells =
        split(comment ? trim(lines[line]).substr(1) : lines[line], delimiter);
    if (cells.empty() || (comment && !lines_.empty())) continue;
    if (lines_.empty() && (comment || is_text(cells))) {
      preamble.push_back(std::move(cells));
    } else {
      add_row(line + 1, cells);
    }
  }
  if (lines_.empty()) throw Error("{}: holds no rows of numbers", name_);
  header_ = header_in(preamble, columns());
  check_decimal_marks();
}

void NumberTable::add_row(std::size_t line, const std::vector<std::string>& cells) {
  if (lines_.empty()) columns_ = static_cast<int>(cells.size());
  if (std::ssize(cells) != columns_) {
    throw Error("{}:{}: has {} cells, but line {} has {}", name_, line, cells.size(),
                lines_.front(), columns_);
  }
  lines_.push_back(static_cast<std::uint32_t>(line));
  for (const std::string& cell : cells) {
    letters_ += cell;
    cell_starts_.push_back(static_cast<std::uint32_t>(letters_.size()));
  }
}

std::string_view NumberTable::text(int row, int column) const {
  const std::size_t cell = (static_cast<std::size_t>(row) * columns_) + column;
  return {letters_.begin() + cell_starts_[cell], letters_.begin() + cell_starts_[cell + 1]};
}

// A comma is a decimal mark if no number has a point, and some number rules out thousands.
void NumberTable::check_decimal_marks() const {
  std::optional<std::string> first_comma;
  bool has_point = false;
  bool is_decimal = false;
  for (int row = 0; row < rows(); ++row) {
    for (int column = 0; column < columns(); ++column) {
      const std::string_view cell = text(row, column);
      const std::size_t mark = cell.find_first_of(".,");
      if (mark == std::string::npos || (cell[mark] == '.' && has_point) || !parse_number(cell)) {
        continue;
      }
      has_point = has_point || cell[mark] == '.';
      if (cell[mark] == '.') continue;
      if (!first_comma) first_comma = fmt::format("{}: {}", place(row, column), cell);
      const std::size_t digits = cell.find_first_not_of("+-");
      is_decimal =
          is_decimal || cell.size() - mark != 4 || cell[digits] == '0' || mark - digits > 3;
    }
  }
  if (first_comma && (has_point || !is_decimal)) {
    throw Error(
        "{} may have a decimal comma or a thousands separator; save the file without separators, "
        "and with decimal points",
        *first_comma);
  }
}

double NumberTable::number(int row, int column) const {
  const std::string_view cell = text(row, column);
  const double value = parse_number(cell).value_or(NAN);
  if (!std::isfinite(value)) {
    throw Error("{}: \"{}\" is not a finite number", place(row, column), cell);
  }
  return value;
}

bool NumberTable::has_number(int row, int column) const {
  return parse_number(text(row, column)).has_value();
}

std::string NumberTable::place(int row, int column) const {
  return fmt::format("{}:{}: column {}", name_, lines_[row], column + 1);
}

}  // namespace neuristor
