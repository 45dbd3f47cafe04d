#include "model/data/table_layout.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <set>

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/row_shape.h"

namespace neuristor {
namespace {

bool is_usual_heading(std::string_view cell) {
  return is_one_of(lower_case(cell),
                   {"label", "labels", "class", "target", "category", "id", "index"});
}

bool is_summary_word(std::string_view cell) {
  const std::string word = lower_case(cell.substr(0, cell.find_last_not_of(':') + 1));
  return is_one_of(word, {"total", "totals", "grand total", "sum", "mean", "average", "avg",
                          "median", "std", "stdev", "min", "max", "count"});
}

// Such as mV, kOhm, m/s2, % or anything in brackets.
bool is_unit(std::string_view cell) {
  if (cell.starts_with('(') || cell.starts_with('[')) return true;
  if (is_one_of(cell, {"-", "%", "#", "a.u.", "°C", "°", "min", "dB", "px"})) return true;
  const std::string first = lower_case(cell.substr(0, cell.find_first_of("/^*")));
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"", "f", "p", "n", "u", "µ", "μ", "m", "c", "k", "g"},
      [&](std::string_view prefix) {
        return first.starts_with(prefix) &&
               is_one_of(
                   first.substr(prefix.size()),
                   {"v",      "volt", "volts", "a", "s", "sec", "seconds", "ohm", "ohms", "\u03A9",
                    "\u2126", "hz",   "m",     "g", "k", "w",   "j",       "f",   "pa",   "deg"});
      });
}

// Positions count the lines that are not comments.
class LayoutFinder {
 public:
  LayoutFinder(const CellGrid& grid, const std::string& name, Headings headings)
      : grid_(grid), shape_(grid), name_(name), headings_(headings) {}

  TableLayout find() {
    if (shape_.width() == 0) return {};
    set_comments_aside();
    std::size_t first = first_row();
    if (first == lines_.size()) return {};
    TableLayout layout;
    if (const std::optional<std::size_t> above = header_above(first)) {
      layout.header = header_at(*above, first);
    } else if (is_header_of_numbers(first)) {
      layout.header = grid_.cells(lines_[first++]);
    } else {
      layout.header = commented_header(lines_[first]);
    }
    if (first == lines_.size()) return {};
    warn_of_titles_like_rows(first, layout.header);
    layout.rows.assign(lines_.begin() + static_cast<std::ptrdiff_t>(first), lines_.end());
    drop_repeated_headers(layout);
    drop_footer(layout.rows);
    return layout;
  }

 private:
  [[nodiscard]] std::string quoted(int row) const {
    return fmt::format("\"{:.40}\"", fmt::to_string(fmt::join(grid_.cells(row), ", ")));
  }

  void warn_left_out(const std::vector<int>& rows, std::string_view why) const {
    if (rows.empty()) return;
    warn("{}:{}: {}{} left out, {}", name_, grid_.line(rows[0]), quoted(rows[0]),
         rows.size() == 1 ? " was"
                          : fmt::format(" and {} were", counted(rows.size() - 1, "more line")),
         why);
  }

  // "#other, 6.2" is a row if the first column has names, unless "other" is among them.
  void set_comments_aside() {
    std::vector<int> struck_out;
    for (int row = 0; row < grid_.rows(); ++row) {
      const bool is_marked = starts_like_comment(grid_, row);
      const std::string_view bare = is_marked ? trim(grid_.cell(row, 0).substr(1)) : "";
      const bool has_names = !shape_.holds_numbers(0) && !shape_.has_text(0, bare) &&
                             (shape_.recurs(row, 0) || !grid_.cell(row, 0).starts_with("# "));
      if (!is_marked || (has_names && grid_.width(row) == shape_.width() && shape_.fits(row))) {
        lines_.push_back(row);
      } else if (grid_.width(row) == shape_.width() && shape_.width() > 1 &&
                 shape_.tally(row).texts <= 1 && shape_.tally(row).numbers > 0) {
        struck_out.push_back(row);
      }
    }
    warn_left_out(struck_out, "since # marks a comment");
  }

  [[nodiscard]] bool starts_with_name(int row) const {
    const std::string_view cell = grid_.cell(row, 0);
    return !cell.empty() && !number_in_cell(cell) && !is_missing_value(cell);
  }

  // R leaves out the heading of its row names, and some programs that of the last column.
  [[nodiscard]] bool is_wide_as_header(int row) const {
    const int width = grid_.width(row);
    const bool may_have_row_names =
        !shape_.holds_numbers(0) ||
        (row + 1 < grid_.rows() &&
         grid_.cell(row + 1, 0).find_first_of(".,eE") == std::string::npos);
    return width >= shape_.width() ||
           (width + 1 == shape_.width() && width > 1 && may_have_row_names) ||
           (grid_.fields(row) >= shape_.width() && 2 * width > shape_.width());
  }

  [[nodiscard]] bool has_usual_heading(int row) const {
    for (int column = 0; column < grid_.width(row); ++column) {
      if (is_usual_heading(grid_.cell(row, column)) && !shape_.recurs(row, column)) return true;
    }
    return false;
  }

  [[nodiscard]] bool repeats_a_name(int row) const {
    for (int column = 0; column < grid_.width(row); ++column) {
      if (shape_.recurs(row, column) && !is_usual_heading(grid_.cell(row, column))) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_header_of_names(int row) const {
    const auto [numbers, missing, texts] = shape_.tally(row);
    return is_wide_as_header(row) && (texts > 1 || !repeats_a_name(row)) &&
           (texts > numbers + missing || (texts > 0 && has_usual_heading(row)));
  }

  // Instruments often put the units in a line of their own, under the names.
  [[nodiscard]] bool is_line_of_units(std::size_t at) const {
    Cells cells = grid_.cells(lines_[at]);
    std::erase(cells, "");
    return at > 0 && is_header_of_names(lines_[at - 1]) && shape_.numbers_of(lines_[at]).empty() &&
           2 * std::ranges::count_if(cells, is_unit) > std::ssize(cells) &&
           grid_.width(lines_[at]) <= grid_.width(lines_[at - 1]);
  }

  // It has a number, and stands right under a line that has only names.
  [[nodiscard]] bool is_row_under_header(std::size_t at) const {
    if (at == 0) return false;
    const int row = lines_[at];
    const int above = lines_[at - 1];
    return shape_.tally(row).numbers > 0 && !has_usual_heading(row) && is_header_of_names(above) &&
           shape_.tally(above).numbers == 0 && grid_.width(above) == grid_.width(row);
  }

  // "Temperature, 300" is a title, but "cat, NA, 1.5" is a damaged row, which must not vanish.
  [[nodiscard]] bool is_damaged_row(std::size_t at) const {
    const int row = lines_[at];
    if (is_line_of_units(at)) return false;
    if (is_header_of_names(row)) return is_row_under_header(at);
    if (repeats_a_name(row)) return true;
    const RowShape::Tally tally = shape_.tally(row);
    if (tally.numbers + tally.missing == 0) return false;
    if (!starts_with_name(row)) return true;
    if (grid_.width(row) != shape_.width()) return false;
    return shape_.width() > 2 || (at > 0 && is_header_of_names(lines_[at - 1]));
  }

  [[nodiscard]] std::size_t next_that_fits(std::size_t at) const {
    while (at < lines_.size() && !shape_.fits(lines_[at])) ++at;
    return at;
  }

  // Where rows are names and values too, only a header below them shows titles to be titles.
  [[nodiscard]] std::size_t past_named_values(std::size_t first) const {
    if (first > 0 && is_header_of_names(lines_[first - 1])) return first;
    constexpr std::size_t kMostTitles = 200;
    for (std::size_t at = first; at < std::min(lines_.size(), first + kMostTitles); ++at) {
      if (is_header_of_names(lines_[at])) {
        const std::size_t below = next_that_fits(at);
        return below < lines_.size() ? below : first;
      }
      if (!starts_with_name(lines_[at]) || shape_.recurs(lines_[at], 0)) break;
    }
    return first;
  }

  [[nodiscard]] std::size_t first_row() const {
    std::size_t first = past_named_values(next_that_fits(0));
    while (first > 0 && is_damaged_row(first - 1)) --first;
    return first;
  }

  // A note may stand between the header and the rows.
  [[nodiscard]] std::optional<std::size_t> header_above(std::size_t first) const {
    for (std::size_t at = first; at-- > 0;) {
      if (!is_line_of_units(at) && is_header_of_names(lines_[at])) return at;
    }
    return std::nullopt;
  }

  [[nodiscard]] Cells header_at(std::size_t at, std::size_t first) const {
    const int row = lines_[at];
    Cells header = grid_.cells(row);
    if (grid_.fields(row) + 1 == shape_.width()) header.insert(header.begin(), "");
    if (at + 1 == first || !is_line_of_units(at + 1)) return header;
    for (int column = 0; column < std::ssize(header); ++column) {
      const std::string_view unit = grid_.cell(lines_[at + 1], column);
      if (unit.empty() || unit == "-") continue;
      const bool has_brackets = unit.starts_with('(') || unit.starts_with('[');
      header[column] += has_brackets ? fmt::format(" {}", unit) : fmt::format(" ({})", unit);
    }
    return header;
  }

  // As NumPy writes it.
  [[nodiscard]] Cells commented_header(int first_row) const {
    for (int row = first_row; row-- > 0;) {
      if (!starts_like_comment(grid_, row) || !shape_.numbers_of(row).empty()) continue;
      Cells cells = grid_.cells(row);
      cells[0] = std::string(trim(std::string_view(cells[0]).substr(1)));
      if (cells[0].empty() && std::ssize(cells) > shape_.width()) cells.erase(cells.begin());
      if (std::ssize(cells) == shape_.width()) return cells;
    }
    return {};
  }

  [[nodiscard]] bool has_expected_headings(int row) const {
    const Cells cells = grid_.cells(row);
    const std::set<std::string> names(cells.begin(), cells.end());
    return !headings_.empty() && std::ranges::all_of(headings_, [&](const std::string& heading) {
      return names.contains(heading);
    });
  }

  // pandas heads columns that have no names with 0, 1, 2 and so on.
  [[nodiscard]] bool counts_from(int row, int start) const {
    int next = start;
    for (const std::string& cell : grid_.cells(row)) {
      if (number_in_cell(cell) && cell != std::to_string(next++)) return false;
    }
    return next > start;
  }

  [[nodiscard]] bool is_header_of_numbers(std::size_t at) const {
    const int row = lines_[at];
    if (at + 1 == lines_.size() || repeats_a_name(row) || shape_.tally(row).missing > 0) {
      return false;
    }
    const std::vector<double> numbers = shape_.numbers_of(row);
    const bool heads_an_index =
        grid_.cell(row, 0).empty() && !grid_.cell(lines_[at + 1], 0).empty();
    if (has_expected_headings(row) || has_usual_heading(row) ||
        (heads_an_index && counts_from(row, 0))) {
      return true;
    }
    const bool is_long = numbers.size() > 3;
    const bool has_name = std::cmp_less(numbers.size(), grid_.width(row));
    const bool stands_out = shape_.others_have_fractions(row) || has_name;
    const bool is_header = (counts_from(row, 0) && numbers.size() > 1 && (is_long || stands_out)) ||
                           (counts_from(row, 1) && is_long && stands_out) ||
                           // Such as the wavelengths of spectra.
                           (numbers.size() > (has_name ? 2 : 7) && rises_or_falls(numbers) &&
                            !shape_.others_mostly_rise_or_fall(row));
    if (is_header) {
      warn("{}:{}: {} was taken as the header; if it is a row, put a line of names above it", name_,
           grid_.line(row), quoted(row));
    } else if (counts_from(row, 0) && numbers.size() > 2) {
      warn("{}:{}: {} was taken as a row; if it is the header, give the columns names", name_,
           grid_.line(row), quoted(row));
    }
    return is_header;
  }

  // With no header below it, such a title may be a damaged row.
  void warn_of_titles_like_rows(std::size_t first, const Cells& header) const {
    if (!header.empty() || first == 0) return;
    const int row = lines_[first - 1];
    if (shape_.tally(row).numbers > 0) warn_left_out({row}, "as a title");
  }

  // Files that were joined have it again.
  void drop_repeated_headers(TableLayout& layout) const {
    if (layout.header.empty()) return;
    std::vector<int> repeats;
    std::erase_if(layout.rows, [&](int row) {
      if (grid_.cell(row, 0) != layout.header[0] || grid_.cells(row) != layout.header ||
          shape_.fits(row)) {
        return false;
      }
      repeats.push_back(row);
      return true;
    });
    warn_left_out(repeats, "as the header again");
  }

  [[nodiscard]] bool is_footer(int row) const {
    if (repeats_a_name(row)) return false;
    const Cells cells = grid_.cells(row);
    if (std::ranges::any_of(cells, is_summary_word)) return true;
    const RowShape::Tally tally = shape_.tally(row);
    return grid_.width(row) < shape_.width() && tally.missing == 0 &&
           (tally.numbers == 0 || (starts_with_name(row) && shape_.holds_numbers(0)));
  }

  void drop_footer(std::vector<int>& rows) const {
    auto end = rows.end();
    while (end - rows.begin() > 1 && is_footer(end[-1])) --end;
    warn_left_out({end, rows.end()}, "as a note or a summary under the table");
    rows.erase(end, rows.end());
  }

  const CellGrid& grid_;
  RowShape shape_;
  const std::string& name_;
  Headings headings_;
  std::vector<int> lines_;
};

}  // namespace

TableLayout find_layout(const CellGrid& grid, const std::string& name, Headings headings) {
  return LayoutFinder(grid, name, headings).find();
}

}  // namespace neuristor
