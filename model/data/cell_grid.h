// The cells of a text file or a worksheet, before anything is known of their meaning.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

using Cells = std::vector<std::string>;

// Rows may differ in length. Blank ones are not kept, and neither are blanks around a cell.
class CellGrid {
 public:
  // A worksheet's rows have no end.
  static constexpr int kEndless = 1 << 30;

  // `line` counts from 1. `fields` includes the empty cells at the end.
  void add_row(std::size_t line, const Cells& cells, int fields);

  [[nodiscard]] int rows() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] std::size_t size() const { return cell_starts_.size() - 1; }
  [[nodiscard]] std::uint32_t line(int row) const { return rows_[row].line; }
  // Up to the last cell that is not empty.
  [[nodiscard]] int width(int row) const { return rows_[row].width; }
  [[nodiscard]] int fields(int row) const { return rows_[row].fields; }
  // Empty past the end of the row.
  [[nodiscard]] std::string_view cell(int row, int column) const;
  [[nodiscard]] Cells cells(int row) const;

 private:
  struct Row {
    std::uint32_t line;
    std::uint32_t first_cell;
    int width;
    int fields;
  };

  std::vector<Row> rows_;
  // A string for each cell would take ten times the size of the file.
  std::string letters_;
  std::vector<std::uint32_t> cell_starts_{0};
};

// A finite number, with a decimal point or a decimal comma. True is 1, and false is 0.
[[nodiscard]] std::optional<double> number_in_cell(std::string_view cell);

// True for what programs write in place of a number, such as NA, inf or #DIV/0!.
[[nodiscard]] bool is_missing_value(std::string_view cell);

}  // namespace neuristor
