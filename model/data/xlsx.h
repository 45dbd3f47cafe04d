// Excel's workbooks.
#pragma once

#include <string>
#include <string_view>

#include "model/data/cell_grid.h"

namespace neuristor {

// The first visible sheet that has numbers, with a warning if another has some too. A formula gives
// the value that it last had, and a date gives text. Up to 512 MiB unpacked, and 2^25 cells.
[[nodiscard]] CellGrid parse_xlsx(std::string_view bytes, const std::string& name);

}  // namespace neuristor
