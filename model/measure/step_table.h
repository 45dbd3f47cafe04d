// CrossSim's tables of measured steps: a row of conductances in S, a row of cumulative
// probabilities, and then for each probability the step at each conductance.
#pragma once

#include "model/data/cell_grid.h"
#include "model/measure/measured_table.h"

namespace neuristor {

// False, and adds nothing, unless the grid is such a table.
[[nodiscard]] bool add_step_table(const CellGrid& grid, const std::string& name,
                                  const MeasurementHints& hints, Measurements& measurements);

}  // namespace neuristor
