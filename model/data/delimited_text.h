// CSV and its relatives.
#pragma once

#include <string_view>

#include "model/data/cell_grid.h"

namespace neuristor {

// Cells are separated by semicolons, tabs, commas, bars or runs of blanks: whichever lays most
// numbers bare. Quotes work as in RFC 4180, and one that does not enclose a cell is a plain letter.
[[nodiscard]] CellGrid parse_delimited(std::string_view text);

}  // namespace neuristor
