#include "neuristor/data/number_table.h"

#include <cmath>
#include <optional>
#include <string_view>
#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"

namespace neuristor {
namespace {

constexpr std::size_t kLimitBytes = std::size_t{1} << 28;

}  // namespace

NumberTable::NumberTable(const std::filesystem::path& path, Headings headings)
    : NumberTable(path.string(), read_text_file(path, kLimitBytes), headings) {}

NumberTable::NumberTable(std::string name, std::string text, Headings headings)
    : name_(std::move(name)) {
  replace_all(text, "\u2212", "-");
  replace_all(text, "\u00A0", " ");
  const std::vector<std::string_view> lines = lines_of(text);
  TableLayout layout = find_layout(lines, headings);
  header_ = std::move(layout.header);
  for (std::size_t line = layout.first_row_line; line < lines.size(); ++line) {
    if (is_comment_line(lines[line])) continue;
    const Cells cells = split_cells(lines[line], layout.delimiter);
    if (!cells.empty()) add_row(line + 1, cells);
  }
  if (lines_.empty()) throw Error("{}: holds no rows of numbers", name_);
  check_decimal_marks();
}

void NumberTable::add_row(std::size_t line, const Cells& cells) {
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
      if (mark == std::string::npos || (cell[mark] == '.' && has_point) || !number_in_cell(cell)) {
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
  const double value = number_in_cell(cell).value_or(NAN);
  if (!std::isfinite(value)) {
    throw Error("{}: \"{}\" is not a finite number", place(row, column), cell);
  }
  return value;
}

bool NumberTable::has_number(int row, int column) const {
  return number_in_cell(text(row, column)).has_value();
}

std::string NumberTable::place(int row, int column) const {
  return fmt::format("{}:{}: column {}", name_, lines_[row], column + 1);
}

}  // namespace neuristor
