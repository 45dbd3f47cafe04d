// What the rows of a table have in common, by which they are told from titles, headers and notes.
#pragma once

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "model/data/cell_grid.h"

namespace neuristor {

class RowShape {
 public:
  // From a sample of the grid's lines. Borrows the grid.
  explicit RowShape(const CellGrid& grid);

  // The usual one. 0 if the grid has no numbers.
  [[nodiscard]] int width() const { return static_cast<int>(holds_numbers_.size()); }
  [[nodiscard]] bool holds_numbers(int column) const { return holds_numbers_[column]; }

  // What a line has in the columns that hold numbers. Empty cells are not counted.
  struct Tally {
    int numbers = 0;
    int missing = 0;
    int texts = 0;
  };
  [[nodiscard]] Tally tally(int row) const;

  // True if it is wide enough, and has a number wherever rows have one.
  [[nodiscard]] bool fits(int row) const;

  // True if some row of the sample, apart from this one, has the same text in that column.
  [[nodiscard]] bool recurs(int row, int column) const;
  [[nodiscard]] bool has_text(int column, std::string_view text) const;

  // Of the sample's other rows.
  [[nodiscard]] bool others_have_fractions(int row) const;
  [[nodiscard]] bool others_mostly_rise_or_fall(int row) const;

  // The numbers of a line, in any column.
  [[nodiscard]] std::vector<double> numbers_of(int row) const;

 private:
  const CellGrid& grid_;
  std::vector<int> sample_;
  std::vector<bool> holds_numbers_;
  int number_columns_ = 0;
  std::map<std::pair<int, std::string_view>, std::vector<int>> rows_by_text_;
};

// It starts with #, and not with a spreadsheet's error value.
[[nodiscard]] bool starts_like_comment(const CellGrid& grid, int row);

[[nodiscard]] bool rises_or_falls(const std::vector<double>& numbers);

}  // namespace neuristor
