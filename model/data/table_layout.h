// Which lines of a table are its rows, and which are titles, its header, comments or notes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/data/cell_grid.h"

namespace neuristor {

// Names that the header is expected to have. They tell one such as "400,410,420" from a row.
using Headings = std::span<const std::string>;

struct TableLayout {
  Cells header;           // May be empty, and need not be as long as the rows.
  std::vector<int> rows;  // Of the grid. A damaged row is among them, so that it can be refused.
};

// Warns of each line that might have been a row, but was not taken as one.
[[nodiscard]] TableLayout find_layout(const CellGrid& grid, const std::string& name,
                                      Headings headings);

}  // namespace neuristor
