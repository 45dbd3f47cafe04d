#include "neuristor/data/table_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <ranges>
#include <utility>

#include "neuristor/base/text.h"

namespace neuristor {
namespace {

// Titles can hold anything, so the last line with a digit decides.
char find_delimiter(std::span<const std::string_view> lines) {
  std::string_view last;
  for (const std::string_view line : lines) {
    if (!is_comment_line(line) && line.find_first_of("0123456789") != std::string_view::npos)
      last = line;
  }
  for (const char delimiter : {';', '\t', ',', ' '}) {
    if (split_cells(last, delimiter).size() > 1) return delimiter;
  }
  return last.find(';') != std::string_view::npos ? ';' : ',';
}

std::vector<double> numbers_in(const Cells& cells) {
  std::vector<double> numbers;
  for (const std::string& cell : cells) {
    if (const std::optional<double> number = number_in_cell(cell)) numbers.push_back(*number);
  }
  return numbers;
}

enum class LineKind : std::uint8_t { kComment, kText, kHeader, kNameAndValue, kRow };

LineKind kind_of(const Cells& cells, Headings headings) {
  constexpr std::array kMissing{"n/a", "na", "none", "null"};
  if (std::ranges::count(kMissing, lower_case(cells[0])) > 0) return LineKind::kRow;
  const std::vector<double> numbers = numbers_in(cells);
  // pandas heads columns that have no names with 0, 1, 2 and so on.
  if (std::ranges::equal(numbers, std::views::iota(0, static_cast<int>(numbers.size()))) &&
      std::ranges::find_first_of(cells, headings, {}, lower_case) != cells.end()) {
    return LineKind::kHeader;
  }
  if (numbers.empty()) return LineKind::kText;
  const bool has_name =
      std::isalpha(static_cast<unsigned char>(cells[0][0])) != 0 && !number_in_cell(cells[0]);
  return numbers.size() == 1 && has_name ? LineKind::kNameAndValue : LineKind::kRow;
}

struct Line {
  std::size_t index;
  LineKind kind;
  Cells cells;
};

using Opening = std::span<const Line>;

// Up to the first line that is surely a row, and with it.
std::vector<Line> opening_of(std::span<const std::string_view> lines, char delimiter,
                             Headings headings) {
  std::vector<Line> opening;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const bool comment = is_comment_line(lines[index]);
    Cells cells = split_cells(comment ? trim(lines[index]).substr(1) : lines[index], delimiter);
    if (cells.empty()) continue;
    const LineKind kind = comment ? LineKind::kComment : kind_of(cells, headings);
    opening.push_back({index, kind, std::move(cells)});
    if (kind == LineKind::kRow) break;
  }
  return opening;
}

// If the rows themselves are names and values, only a header can set titles apart.
Opening::iterator first_of_named_values(Opening opening) {
  const auto header = std::ranges::find(opening, LineKind::kHeader, &Line::kind);
  if (header != opening.end()) {
    return std::find_if(header + 1, opening.end(),
                        [](const Line& line) { return line.kind != LineKind::kComment; });
  }
  return std::ranges::find_if(opening, [](const Line& line) {
    return line.kind == LineKind::kNameAndValue || line.kind == LineKind::kRow;
  });
}

// Lines as wide as the sure row that lead up to it are damaged rows, but a pair under no header is
// more likely a title.
Opening::iterator first_leading_to_sure_row(Opening opening) {
  const auto sure_row = opening.end() - 1;
  const std::size_t width = sure_row->cells.size();
  auto first = sure_row;
  const auto follows_as_wide = [&] {
    return first != opening.begin() && first[-1].cells.size() == width;
  };
  while (follows_as_wide() && first[-1].kind == LineKind::kNameAndValue) --first;
  const bool has_header = follows_as_wide();
  return width > 2 || has_header ? first : sure_row;
}

// "Temperature, 300" is a title, but "cat, 1.5" or "cat, NA, 1.5" may be a row, which must not
// vanish. Returns the end if there are no rows.
Opening::iterator first_row_in(Opening opening) {
  if (opening.empty()) return opening.end();
  const Line& last = opening.back();
  const bool has_named_values =
      last.kind != LineKind::kRow || (last.cells.size() == 2 && !number_in_cell(last.cells[0]));
  return has_named_values ? first_of_named_values(opening) : first_leading_to_sure_row(opening);
}

// Instruments often put the units in a row of their own, under the names.
Cells header_in(std::span<const Line> preamble, std::size_t columns) {
  constexpr std::size_t kLongestUnit = 7;
  const auto is_unit = [](const std::string& cell) { return cell.size() <= kLongestUnit; };
  Cells header;
  for (const auto& [index, kind, cells] : preamble) {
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

TableLayout find_layout(std::span<const std::string_view> lines, Headings headings) {
  const char delimiter = find_delimiter(lines);
  const std::vector<Line> opening_lines = opening_of(lines, delimiter, headings);
  const Opening opening(opening_lines);
  const auto first_row = first_row_in(opening);
  if (first_row == opening.end()) return {delimiter, lines.size(), {}};
  return {delimiter, first_row->index,
          header_in({opening.begin(), first_row}, first_row->cells.size())};
}

}  // namespace neuristor
