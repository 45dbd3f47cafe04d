// Some programs save a ramp in each row, where the reader expects one in each column.
#pragma once

#include "model/data/number_table.h"
#include "model/measure/assumptions.h"

namespace neuristor {

// Transposed, if it is only numbers, and they run smoothly along its rows and not down its columns.
[[nodiscard]] NumberTable with_ramps_in_columns(NumberTable table, Assumptions& assumptions);

}  // namespace neuristor
