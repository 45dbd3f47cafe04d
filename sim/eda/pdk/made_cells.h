// Liberty text for what a library may lack: cells, a clock gate and RAM macros.
#pragma once

#include "model/cost/ram_macros.h"
#include "sim/eda/liberty/cell_library.h"

namespace neuristor {

// From model/cost/cells.txt.
[[nodiscard]] LibertyFile built_in_cells(bool is_slow);

// A clock gate that costs what the library's smallest flip-flop and smallest buffer do together.
[[nodiscard]] LibertyFile stand_in_gate(const CellLibrary& library, bool is_slow);

// The macros of the model, with the pins of IHP's.
[[nodiscard]] LibertyFile modelled_rams(const RamModel& model, const CellLibrary& library,
                                        bool is_slow);

}  // namespace neuristor
