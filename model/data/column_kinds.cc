#include "model/data/column_kinds.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <set>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"

namespace neuristor {
namespace {

std::string heading_of(const NumberTable& table, int column) {
  return table.header().empty() ? "" : table.header()[column];
}

template <typename Test>
bool in_every_row(const NumberTable& table, Test test) {
  return std::ranges::all_of(std::views::iota(0, table.rows()), test);
}

bool is_fraction(std::string_view cell) {
  const std::optional<double> number = number_in_cell(cell);
  return number && *number != std::floor(*number);
}

bool has_fractions(const NumberTable& table, int column) {
  return !in_every_row(table, [&](int row) { return !is_fraction(table.text(row, column)); });
}

bool is_mostly_text(const NumberTable& table, int column) {
  int numbers = 0;
  for (int row = 0; row < table.rows() && 2 * numbers < table.rows(); ++row) {
    if (table.has_number(row, column)) ++numbers;
  }
  return 2 * numbers < table.rows();
}

bool counts_rows(const NumberTable& table, int column) {
  constexpr int kFewestRows = 10;
  const double first = number_in_cell(table.text(0, column)).value_or(NAN);
  return table.rows() >= kFewestRows && in_every_row(table, [&](int row) {
           return number_in_cell(table.text(row, column)) == first + row;
         });
}

// Stops counting past `most`.
int different_cells(const NumberTable& table, int column, int most) {
  std::set<std::string_view> seen;
  for (int row = 0; row < table.rows() && std::ssize(seen) <= most; ++row) {
    seen.insert(table.text(row, column));
  }
  return static_cast<int>(seen.size());
}

// A measurement would have many values, or fractions.
bool looks_like_labels(const NumberTable& table, int column) {
  const bool is_text = is_mostly_text(table, column);
  const int most = std::min(is_text ? 256 : 64, std::max(table.rows() - 1, 2));
  const int different = different_cells(table, column, most);
  return different > 1 && different <= most && (is_text || !has_fractions(table, column));
}

// As many columns from the start of `order` as have a single 1 in each row, and else 0.
std::vector<int> one_hot_start(const NumberTable& table, const std::vector<int>& order) {
  std::vector<int> block;
  std::vector<bool> is_hot(table.rows());
  int hot_rows = 0;
  for (const int column : order) {
    const int hot_before = hot_rows;
    const bool fits = in_every_row(table, [&](int row) {
      const std::optional<double> value = number_in_cell(table.text(row, column));
      if (value != 1 || is_hot[row]) return value == 0;
      is_hot[row] = true;
      ++hot_rows;
      return true;
    });
    if (!fits || hot_rows == hot_before) return {};
    block.push_back(column);
    if (hot_rows == table.rows()) break;
  }
  std::ranges::sort(block);
  const bool leaves_inputs = block.size() < order.size();
  return hot_rows == table.rows() && block.size() > 1 && leaves_inputs ? block : std::vector<int>{};
}

struct LabelGuess {
  std::vector<int> columns;
  int score = 0;
};

// A name outweighs a place, and the last place the first.
constexpr int kPlainName = 40;
constexpr int kLikelyName = 10;
constexpr int kOneHot = 4;
constexpr int kLastPlace = 2;
constexpr int kFirstPlace = 1;
constexpr int kTextAtAnEnd = 2;

int score_of(const NumberTable& table, int column, int place_score) {
  const std::string heading = heading_of(table, column);
  if (is_one_of(lower_case(heading), {"label", "labels", "target"}))
    return kPlainName + place_score;
  const bool has_likely_name = std::ranges::any_of(words_in(heading), [](const std::string& word) {
    return is_one_of(word, {"label", "target", "class", "category", "outcome", "result", "response",
                            "diagnosis", "species", "survived", "status", "type", "digit", "y"});
  });
  if (!has_likely_name && place_score == 0) return 0;
  const bool is_text = is_mostly_text(table, column);
  if (!looks_like_labels(table, column)) {  // It will do if nothing else does.
    return is_one_of(lower_case(heading), {"class", "category"}) || (is_text && place_score > 0)
               ? -1
               : 0;
  }
  return (has_likely_name ? kLikelyName : 0) + place_score +
         (is_text && place_score > 0 ? kTextAtAnEnd : 0);
}

// The best come first, and of two that tie, the later column.
std::vector<LabelGuess> label_guesses(const NumberTable& table, std::vector<int> candidates) {
  std::erase_if(candidates,
                [&](int column) { return kind_of(table, column) >= ColumnKind::kIndex; });
  std::vector<LabelGuess> guesses;
  std::set<int> in_blocks;
  for (const bool is_last : {true, false}) {
    std::ranges::reverse(candidates);
    const std::vector<int> block = one_hot_start(table, candidates);
    if (!block.empty()) guesses.push_back({block, kOneHot + (is_last ? kLastPlace : kFirstPlace)});
    in_blocks.insert(block.begin(), block.end());
  }
  for (const int column : candidates) {
    const int first_score = column == candidates.front() ? kFirstPlace : 0;
    const int score =
        score_of(table, column, column == candidates.back() ? kLastPlace : first_score);
    if (score >= kPlainName || (score != 0 && !in_blocks.contains(column))) {
      guesses.push_back({{column}, score});
    }
  }
  std::ranges::sort(guesses, std::greater(), [](const LabelGuess& guess) {
    return std::pair(guess.score, guess.columns.back());
  });
  return guesses;
}

}  // namespace

ColumnKind kind_of(const NumberTable& table, int column) {
  const std::string heading = lower_case(heading_of(table, column));
  const std::vector<std::string> words = words_in(heading_of(table, column));
  const bool is_unnamed = column == 0 && !table.header().empty() && heading.empty();
  const bool is_headed_so = is_unnamed || heading.starts_with("unnamed: ") ||
                            is_one_of(heading, {"id", "index", "idx", "#", "no", "no.", "nr"});
  // Id may be a drain current, and index a refractive one.
  const bool is_id = !words.empty() && (words.back() == "id" || words.front() == "id");
  if ((is_headed_so || is_id) && !has_fractions(table, column)) {
    const bool is_unique = different_cells(table, column, table.rows()) == table.rows();
    if (is_headed_so && is_unique) return ColumnKind::kIndex;
    if (is_unique || !looks_like_labels(table, column) || (is_id && words.size() == 1)) {
      return ColumnKind::kLikeIndex;
    }
  }
  if (counts_rows(table, column)) return ColumnKind::kLikeIndex;
  return is_mostly_text(table, column) ? ColumnKind::kText : ColumnKind::kNumbers;
}

std::vector<std::string> column_names(const NumberTable& table) {
  std::map<std::string_view, int> uses;
  for (const std::string& heading : table.header()) ++uses[heading];
  std::vector<std::string> names;
  for (int column = 0; column < table.columns(); ++column) {
    const std::string heading = heading_of(table, column);
    const bool is_own = !heading.empty() && uses[heading] == 1;
    names.push_back(is_own ? heading : fmt::format("#{}", column + 1));
  }
  return names;
}

std::vector<int> guess_label_columns(const NumberTable& table, const std::vector<int>& candidates) {
  const std::vector<LabelGuess> guesses = label_guesses(table, candidates);
  if (guesses.empty()) {
    throw Error(
        "{}: it is unclear which column has the labels; name it label, or add --set "
        "data.label_column=NAME or its number",
        table.name());
  }
  const std::vector<std::string> names = column_names(table);
  const auto name_of_guess = [&](const LabelGuess& guess) {
    const std::string& first = names[guess.columns.front()];
    if (guess.columns.size() == 1) return fmt::format("the column {}", first);
    return fmt::format("the one-hot columns {} to {}", first, names[guess.columns.back()]);
  };
  const LabelGuess& best = guesses[0];
  const bool has_rival = guesses.size() > 1 &&
                         guesses[1].score >= (best.score >= kPlainName ? kPlainName : kFirstPlace);
  // Whole numbers under another name may well be an input, such as an age.
  const bool is_plain = best.score >= kLikelyName ||
                        (best.columns.size() == 1 && is_mostly_text(table, best.columns[0]));
  if (has_rival || !is_plain) {
    warn("{}: the labels were taken from {}{}; data.label_column settles it", table.name(),
         name_of_guess(best),
         has_rival ? fmt::format(", though they might be in {}", name_of_guess(guesses[1])) : "");
  }
  return best.columns;
}

}  // namespace neuristor
