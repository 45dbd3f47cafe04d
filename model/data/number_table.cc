#include "model/data/number_table.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/byte_source.h"
#include "model/data/delimited_text.h"
#include "model/data/xlsx.h"

namespace neuristor {

CellGrid parse_cells(std::string bytes, const std::string& name) {
  if (bytes.starts_with(kZipMagic)) return parse_xlsx(bytes, name);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error("{}: is an xls workbook, or one with a password; save it as xlsx or CSV", name);
  }
  // Text has no zero bytes, unless it is UTF-16, where they come singly.
  constexpr std::size_t kStartBytes = 1 << 12;
  if (bytes.substr(0, kStartBytes).find(std::string(4, '\0')) != std::string::npos) {
    throw Error("{}: is not text; expected a table as CSV, text or xlsx", name);
  }
  return parse_delimited(decode_text(std::move(bytes), name));
}

NumberTable::NumberTable(const std::filesystem::path& path, Headings headings)
    : NumberTable(path.string(), parse_cells(read_unzipped(path, kTableLimitBytes), path.string()),
                  headings) {}

NumberTable::NumberTable(const std::string& name, std::string_view text, Headings headings)
    : NumberTable(name, parse_delimited(text), headings) {}

NumberTable::NumberTable(std::string name, CellGrid grid, Headings headings)
    : name_(std::move(name)), grid_(std::move(grid)) {
  TableLayout layout = find_layout(grid_, name_, headings);
  rows_ = std::move(layout.rows);
  if (rows_.empty()) throw Error("{}: holds no rows of numbers", name_);
  find_columns(layout.header);
  commas_are_decimal_ = commas_are_decimal();
}

// A table may stand anywhere on a sheet, so a column with no name and nothing in it is no column.
void NumberTable::find_columns(const Cells& header) {
  const auto fields = [&](int row) { return grid_.fields(row); };
  const auto width = [&](int row) { return grid_.width(row); };
  const int shortest = std::ranges::min(rows_, {}, fields);
  const int longest = std::ranges::max(rows_, {}, width);
  if (fields(shortest) < width(longest)) {
    const auto [earlier, later] = std::minmax(shortest, longest);
    const auto cells = [&](int row) { return row == longest ? width(row) : fields(row); };
    throw Error("{}:{}: has {} cells, but line {} has {}", name_, grid_.line(later), cells(later),
                grid_.line(earlier), cells(earlier));
  }
  for (int column = 0; column < width(longest); ++column) {
    const std::string heading = column < std::ssize(header) ? header[column] : "";
    if (heading.empty() &&
        std::ranges::all_of(rows_, [&](int row) { return grid_.cell(row, column).empty(); })) {
      continue;
    }
    columns_.push_back(column);
    if (!header.empty()) header_.push_back(heading);
  }
}

// A comma is a decimal mark if no number has a point, and some number rules out thousands.
bool NumberTable::commas_are_decimal() const {
  bool is_decimal = false;
  for (int row = 0; row < rows(); ++row) {
    for (int column = 0; column < columns(); ++column) {
      const std::string_view cell = text(row, column);
      const std::size_t mark = cell.find_first_of(".,");
      if (mark == std::string::npos || !number_in_cell(cell)) continue;
      if (cell[mark] == '.') return false;
      const std::size_t digits = cell.find_first_of("0123456789,");
      is_decimal =
          is_decimal || cell.size() - mark != 4 || cell[digits] == '0' || mark - digits > 3;
    }
  }
  return is_decimal;
}

double NumberTable::number(int row, int column) const {
  const std::string_view cell = text(row, column);
  const std::optional<double> value = number_in_cell(cell);
  if (!value) throw Error("{}: \"{:.60}\" is not a finite number", place(row, column), cell);
  if (!commas_are_decimal_ && cell.find(',') != std::string_view::npos) {
    throw Error(
        "{}: {} may have a decimal comma or a thousands separator; save the file without "
        "separators, and with decimal points",
        place(row, column), cell);
  }
  return *value;
}

bool NumberTable::has_number(int row, int column) const {
  return number_in_cell(text(row, column)).has_value();
}

std::string NumberTable::place(int row, int column) const {
  return fmt::format("{}:{}: column {}", name_, grid_.line(rows_[row]), columns_[column] + 1);
}

}  // namespace neuristor
