#include "model/data/delimited_text.h"

#include <algorithm>

#include "model/base/text.h"

namespace neuristor {
namespace {

constexpr char kBlanks = ' ';

class RowReader {
 public:
  RowReader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }

  void read_row(Cells& cells) {
    cells.clear();
    for (bool has_more = true; has_more;) {
      rest_.remove_prefix(padding_of(rest_));
      if (!take_quoted(cells.emplace_back())) take_plain(cells.back());
      has_more = !rest_.empty() && rest_[0] != '\n';
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    ++line_;
  }

 private:
  [[nodiscard]] bool ends_cell(char letter) const {
    return letter == '\n' || letter == delimiter_ || (delimiter_ == kBlanks && letter == '\t');
  }

  [[nodiscard]] std::size_t padding_of(std::string_view text) const {
    return std::min(text.find_first_not_of(delimiter_ == '\t' ? " " : " \t"), text.size());
  }

  void take_plain(std::string& cell) {
    cell.assign(rest_.begin(),
                std::ranges::find_if(rest_, [this](char letter) { return ends_cell(letter); }));
    rest_.remove_prefix(cell.size());
  }

  bool take_quoted(std::string& cell) {
    if (!rest_.starts_with('"')) return false;
    std::size_t closing = rest_.find('"', 1);
    while (closing != std::string_view::npos && rest_.substr(closing).starts_with(R"("")")) {
      closing = rest_.find('"', closing + 2);
    }
    if (closing == std::string_view::npos) return false;
    std::string_view after = rest_.substr(closing + 1);
    if (delimiter_ != kBlanks) after.remove_prefix(padding_of(after));
    if (!after.empty() && !ends_cell(after[0])) return false;
    cell = rest_.substr(1, closing - 1);
    replace_all(cell, R"("")", R"(")");
    line_ += std::ranges::count(cell, '\n');
    rest_ = after;
    return true;
  }

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
};

// With the wrong delimiter, numbers stay stuck to their neighbours or are cut in two.
std::size_t letters_in_numbers(std::string_view text, char delimiter) {
  std::size_t letters = 0;
  Cells cells;
  for (RowReader reader(text, delimiter); !reader.is_done();) {
    reader.read_row(cells);
    if (cells.size() < 2 || cells[0].starts_with("# ") || cells[0] == "#") continue;
    for (const std::string& cell : cells) {
      if (number_in_cell(trim(cell))) letters += trim(cell).size();
    }
  }
  return letters;
}

// Whole lines, with at least so many bytes.
std::string_view last_lines(std::string_view text, std::size_t bytes) {
  return text.size() > bytes ? text.substr(text.rfind('\n', text.size() - bytes) + 1) : text;
}

// Titles can hold anything, so the end of the file decides.
char find_delimiter(std::string_view text) {
  constexpr std::size_t kSampleBytes = 1 << 17;
  text = last_lines(text, kSampleBytes);
  // In one column of numbers, a title's blanks would be the only delimiters.
  std::size_t most = 0;
  for (const std::string_view line : lines_of(text)) {
    if (line.find(',') == std::string_view::npos && number_in_cell(trim(line))) {
      most += trim(line).size();
    }
  }
  char best = ',';
  for (const char delimiter : {';', '\t', ',', '|'}) {
    if (const std::size_t letters = letters_in_numbers(text, delimiter); letters > most) {
      most = letters;
      best = delimiter;
    }
  }
  // Blanks include tabs, so one number in a title would make them the better.
  const std::string_view end = last_lines(text, text.size() / 4);
  if (best == '\t' && letters_in_numbers(end, kBlanks) <= letters_in_numbers(end, best))
    return best;
  return letters_in_numbers(text, kBlanks) > most ? kBlanks : best;
}

}  // namespace

CellGrid parse_delimited(std::string_view text) {
  CellGrid grid;
  Cells cells;
  const char delimiter = find_delimiter(text);
  for (RowReader reader(text, delimiter); !reader.is_done();) {
    const std::size_t line = reader.line();
    reader.read_row(cells);
    if (delimiter == kBlanks && cells.back().empty()) cells.pop_back();
    grid.add_row(line, cells, static_cast<int>(cells.size()));
  }
  return grid;
}

}  // namespace neuristor
