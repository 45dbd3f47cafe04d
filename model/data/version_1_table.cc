#include "model/data/version_1_table.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <ranges>
#include <span>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/number_table.h"

namespace neuristor::version_1 {
namespace {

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

// A spreadsheet's error value starts with # too, and must not make its row vanish.
bool is_comment_line(std::string_view line) {
  constexpr std::array kErrors{"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  line = trim(line);
  return line.starts_with('#') &&
         std::ranges::none_of(kErrors, [&](const char* error) { return line.starts_with(error); });
}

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
    if (const std::optional<double> number = number_in(cell)) numbers.push_back(*number);
  }
  return numbers;
}

enum class LineKind : std::uint8_t { kComment, kText, kHeader, kNameAndValue, kRow };

LineKind kind_of(const Cells& cells) {
  constexpr std::array kMissing{"n/a", "na", "none", "null"};
  if (std::ranges::count(kMissing, lower_case(cells[0])) > 0) return LineKind::kRow;
  const std::vector<double> numbers = numbers_in(cells);
  // pandas heads columns that have no names with 0, 1, 2 and so on.
  if (std::ranges::equal(numbers, std::views::iota(0, static_cast<int>(numbers.size()))) &&
      std::ranges::find_first_of(cells, kLabelHeadings, {}, lower_case) != cells.end()) {
    return LineKind::kHeader;
  }
  if (numbers.empty()) return LineKind::kText;
  const bool has_name =
      std::isalpha(static_cast<unsigned char>(cells[0][0])) != 0 && !number_in(cells[0]);
  return numbers.size() == 1 && has_name ? LineKind::kNameAndValue : LineKind::kRow;
}

struct Line {
  std::size_t index;
  LineKind kind;
  Cells cells;
};

using Opening = std::span<const Line>;

// Up to the first line that is surely a row, and with it.
std::vector<Line> opening_of(std::span<const std::string_view> lines, char delimiter) {
  std::vector<Line> opening;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const bool comment = is_comment_line(lines[index]);
    Cells cells = split_cells(comment ? trim(lines[index]).substr(1) : lines[index], delimiter);
    if (cells.empty()) continue;
    const LineKind kind = comment ? LineKind::kComment : kind_of(cells);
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
      last.kind != LineKind::kRow || (last.cells.size() == 2 && !number_in(last.cells[0]));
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

std::optional<double> number_in(std::string_view cell) {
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

Table read_table(const std::filesystem::path& path) {
  std::string text = read_text_file(path, kTableLimitBytes);
  replace_all(text, "\u2212", "-");
  replace_all(text, "\u00A0", " ");
  const std::vector<std::string_view> lines = lines_of(text);
  const char delimiter = find_delimiter(lines);
  const std::vector<Line> opening_lines = opening_of(lines, delimiter);
  const Opening opening(opening_lines);
  const auto first = first_row_in(opening);
  if (first == opening.end()) throw Error("{}: holds no rows of numbers", path.string());
  Table table{header_in({opening.begin(), first}, first->cells.size()), {}};
  for (std::size_t line = first->index; line < lines.size(); ++line) {
    Cells cells = split_cells(lines[line], delimiter);
    if (is_comment_line(lines[line]) || cells.empty()) continue;
    if (cells.size() != first->cells.size()) {
      throw Error("{}:{}: has {} cells, but line {} has {}", path.string(), line + 1, cells.size(),
                  first->index + 1, first->cells.size());
    }
    table.rows.push_back(std::move(cells));
  }
  return table;
}

}  // namespace neuristor::version_1
