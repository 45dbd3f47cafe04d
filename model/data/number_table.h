// Tables, as instruments, programs and spreadsheets save them. Every command reads them here.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "model/data/table_layout.h"

namespace neuristor {

inline constexpr std::size_t kTableLimitBytes = std::size_t{1} << 28;

// The rows and the header, without titles, comments, blank lines and notes.
// docs/reference/tables.md has the rules.
class NumberTable {
 public:
  // From text or xlsx, gzipped or not. Throws an Error if there are no numbers, or the rows differ
  // in length.
  explicit NumberTable(const std::filesystem::path& path, Headings headings = {});
  // From text as decode_text gives it.
  NumberTable(const std::string& name, std::string_view text, Headings headings = {});
  NumberTable(std::string name, CellGrid grid, Headings headings = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  // Empty, or a name for each column. A name may be empty.
  [[nodiscard]] const Cells& header() const { return header_; }
  [[nodiscard]] int rows() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(columns_.size()); }

  // Throws an Error unless the cell is a finite number.
  [[nodiscard]] double number(int row, int column) const;
  [[nodiscard]] bool has_number(int row, int column) const;
  [[nodiscard]] std::string_view text(int row, int column) const {
    return grid_.cell(rows_[row], columns_[column]);
  }
  // "FILE:LINE: column N", for messages.
  [[nodiscard]] std::string place(int row, int column) const;

 private:
  void find_columns(const Cells& header);
  [[nodiscard]] bool commas_are_decimal() const;

  std::string name_;
  CellGrid grid_;
  Cells header_;
  std::vector<int> rows_;  // Of the grid, as are the columns.
  std::vector<int> columns_;
  bool commas_are_decimal_ = false;
};

// The cells of a file that has been read already, whichever kind its content shows it to be.
[[nodiscard]] CellGrid parse_cells(std::string bytes, const std::string& name);

}  // namespace neuristor
