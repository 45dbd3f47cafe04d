#include "model/data/row_shape.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace neuristor {
namespace {

// The first lines, where the doubt is, and others from all over.
std::vector<int> spread_over(int rows) {
  constexpr int kEach = 500;
  std::vector<int> sample;
  for (int row = 0; row < rows; row += row < kEach ? 1 : std::max(1, rows / kEach)) {
    sample.push_back(row);
  }
  return sample;
}

bool has_mostly_numbers(const CellGrid& grid, const std::vector<int>& rows, int column) {
  int numbers = 0;
  int texts = 0;
  for (const int row : rows) {
    const std::string_view cell = grid.cell(row, column);
    if (number_in_cell(cell)) {
      ++numbers;
    } else if (!cell.empty() && !is_missing_value(cell)) {
      ++texts;
    }
  }
  return numbers > 0 && numbers >= texts;
}

}  // namespace

bool starts_like_comment(const CellGrid& grid, int row) {
  return grid.cell(row, 0).starts_with('#') && !is_missing_value(grid.cell(row, 0));
}

bool rises_or_falls(const std::vector<double>& numbers) {
  return std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end() ||
         std::ranges::adjacent_find(numbers, std::less_equal()) == numbers.end();
}

RowShape::RowShape(const CellGrid& grid) : grid_(grid), sample_(spread_over(grid.rows())) {
  // Comments, and lines such as "Temperature, 300", decide only if there is nothing else.
  std::map<int, double> votes_by_width;
  std::erase_if(sample_, [&](int row) {
    const std::size_t numbers = numbers_of(row).size();
    const bool is_named_value = numbers == 1 && !number_in_cell(grid.cell(row, 0));
    const double vote = is_named_value ? 1e-3 : static_cast<double>(numbers);
    votes_by_width[grid.width(row)] += starts_like_comment(grid, row) ? 1e-9 * vote : vote;
    return numbers == 0;
  });
  if (sample_.empty()) return;
  const int usual =
      std::ranges::max_element(votes_by_width, {}, [](auto entry) { return entry.second; })->first;
  std::erase_if(sample_, [&](int row) { return grid.width(row) != usual; });

  for (int column = 0; column < usual; ++column) {
    holds_numbers_.push_back(has_mostly_numbers(grid, sample_, column));
  }
  number_columns_ = static_cast<int>(std::ranges::count(holds_numbers_, true));
  for (const int row : sample_) {
    for (int column = 0; column < usual; ++column) {
      const std::string_view cell = grid.cell(row, column);
      if (!cell.empty() && !number_in_cell(cell)) rows_by_text_[{column, cell}].push_back(row);
    }
  }
}

RowShape::Tally RowShape::tally(int row) const {
  Tally tally;
  for (int column = 0; column < std::min(width(), grid_.width(row)); ++column) {
    const std::string_view cell = grid_.cell(row, column);
    if (!holds_numbers_[column] || cell.empty()) continue;
    if (number_in_cell(cell)) {
      ++tally.numbers;
    } else {
      ++(is_missing_value(cell) ? tally.missing : tally.texts);
    }
  }
  return tally;
}

bool RowShape::fits(int row) const {
  return grid_.fields(row) >= width() && tally(row).numbers == number_columns_;
}

bool RowShape::recurs(int row, int column) const {
  const auto found = rows_by_text_.find({column, grid_.cell(row, column)});
  return found != rows_by_text_.end() && (found->second.size() > 1 || found->second[0] != row);
}

bool RowShape::has_text(int column, std::string_view text) const {
  return rows_by_text_.contains({column, text});
}

bool RowShape::others_have_fractions(int row) const {
  return std::ranges::any_of(sample_, [&](int other) {
    return other != row && std::ranges::any_of(grid_.cells(other), [](const std::string& cell) {
             const std::optional<double> number = number_in_cell(cell);
             return number && (*number != std::floor(*number) || cell.ends_with(".0"));
           });
  });
}

bool RowShape::others_mostly_rise_or_fall(int row) const {
  return 4 * std::ranges::count_if(
                 sample_,
                 [&](int other) { return other != row && rises_or_falls(numbers_of(other)); }) >=
         std::ssize(sample_) - 1;
}

std::vector<double> RowShape::numbers_of(int row) const {
  std::vector<double> numbers;
  for (int column = 0; column < grid_.width(row); ++column) {
    if (const auto number = number_in_cell(grid_.cell(row, column))) numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace neuristor
