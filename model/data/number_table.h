// Tables of numbers in text, as instruments and spreadsheets save them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "neuristor/data/table_layout.h"

namespace neuristor {

// Cells are separated by tabs, semicolons, commas or blanks. Titles, a header, blank rows and lines
// that start with # may come before the numbers. Up to 256 MiB.
class NumberTable {
 public:
  // Throws an Error if there are no numbers, or the rows differ in length.
  explicit NumberTable(const std::filesystem::path& path, Headings headings = {});
  // From text as decode_text gives it.
  NumberTable(std::string name, std::string text, Headings headings = {});

  // From the last line before the numbers that has a cell for each column. May be empty.
  [[nodiscard]] const Cells& header() const { return header_; }
  [[nodiscard]] int rows() const { return static_cast<int>(lines_.size()); }
  [[nodiscard]] int columns() const { return columns_; }

  // Throws an Error unless the cell is a finite number.
  [[nodiscard]] double number(int row, int column) const;
  [[nodiscard]] bool has_number(int row, int column) const;
  [[nodiscard]] std::string_view text(int row, int column) const;
  // "FILE:LINE: column N", for messages.
  [[nodiscard]] std::string place(int row, int column) const;

 private:
  void add_row(std::size_t line, const Cells& cells);
  void check_decimal_marks() const;

  std::string name_;
  Cells header_;
  int columns_ = 0;
  std::vector<std::uint32_t> lines_;  // Of each row.
  // A string for each cell would take ten times the size of the file.
  std::string letters_;
  std::vector<std::uint32_t> cell_starts_{0};
};

}  // namespace neuristor
