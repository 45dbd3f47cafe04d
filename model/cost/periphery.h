// What an array's reads take from the supply, apart from its converters.
#pragma once

namespace neuristor {

// The first three are for 65 nm, and go with the node.
struct PeripheryModel {
  double word_line_fF_per_cell = 0;
  double driver_fF = 0;
  double sensing_uA = 0;
  double static_uA = 0;
};

// Sums over tiles and reads.
struct ArrayWork {
  double driven_rows = 0;
  double word_line_cells = 0;  // Along those rows.
  double cell_pC = 0;
  double sensing_us = 0;  // Of all the circuits that sense a column.
  double powered_us = 0;  // Of all the tiles.
};

struct ArrayEnergy {
  double word_lines_pJ = 0;
  double drivers_pJ = 0;  // With what the cells themselves take.
  double sensing_pJ = 0;
  double static_pJ = 0;
};

[[nodiscard]] inline ArrayEnergy array_energy(const ArrayWork& work, const PeripheryModel& model,
                                              double node_nm, double supply_V) {
  constexpr double kModelNode_nm = 65;
  const double length = node_nm / kModelNode_nm;
  const double pJ_per_fF = length * supply_V * supply_V * 1e-3;
  return {work.word_line_cells * model.word_line_fF_per_cell * pJ_per_fF,
          (work.driven_rows * model.driver_fF * pJ_per_fF) + (work.cell_pC * supply_V),
          work.sensing_us * model.sensing_uA * length * supply_V,
          work.powered_us * model.static_uA * supply_V};
}

}  // namespace neuristor
