// Where the rows of a text table start, below its titles and its header.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "neuristor/data/table_cells.h"

namespace neuristor {

// Names of columns, in lower case, that tell a header such as "0,1,2,label" from a row.
using Headings = std::span<const std::string_view>;

struct TableLayout {
  char delimiter = ',';
  std::size_t first_row_line = 0;  // From 0. The number of lines if there is no row.
  Cells header;                    // May be empty.
};

[[nodiscard]] TableLayout find_layout(std::span<const std::string_view> lines, Headings headings);

}  // namespace neuristor
