// A library as Yosys and ABC get it. Both read only a part of Liberty, and some of that wrongly.
#pragma once

#include <string>

#include "sim/eda/liberty/cell_library.h"

namespace neuristor {

// Plain Liberty, with only the logic that synthesis may use.
[[nodiscard]] std::string logic_library(const CellLibrary& library);

// Verilog that maps Yosys's flip-flops, and the core's clock gate, to the smallest cells that will
// do. Throws an Error if there is none.
[[nodiscard]] std::string sequential_map(const CellLibrary& library);

}  // namespace neuristor
