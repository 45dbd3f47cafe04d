// Two-port RAM macros whose pins are named as in IHP's kits: A_CLK, A_MEN, A_WEN, A_REN, A_ADDR,
// A_DIN and A_DOUT, and the same for B. Port A writes, and port B reads.
#pragma once

#include "sim/eda/liberty/cell_reader.h"

namespace neuristor {

[[nodiscard]] bool is_two_port_ram(const LibertyGroup& cell);

// A bus becomes one pin for each bit, such as A_DIN[3].
[[nodiscard]] CellType read_ram(const CellReader& reader, const LibertyGroup& cell);

}  // namespace neuristor
