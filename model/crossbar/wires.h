// The exact effect of wire resistance on one array of linear cells.
#pragma once

#include <Eigen/Core>

namespace neuristor {

// A row is driven from the left, through driver_ohm and one segment to column 0. A column is held
// at 0 V at the bottom, through one segment from the last row. One segment joins neighbouring
// cells.
struct WireSettings {
  double row_ohm = 0;
  double column_ohm = 0;
  double driver_ohm = 0;

  [[nodiscard]] bool is_ideal() const { return row_ohm == 0 && column_ohm == 0 && driver_ohm == 0; }
};

// The conductances that would give the same column currents with perfect wires. Rows by columns.
[[nodiscard]] Eigen::MatrixXd effective_conductance_S(const Eigen::MatrixXd& cells_S,
                                                      const WireSettings& wires);

// Column currents for each row of `voltage_V`. A large matrix is cut into tiles from the top left.
[[nodiscard]] Eigen::MatrixXd tiled_currents_A(const Eigen::MatrixXd& cells_S,
                                               const Eigen::MatrixXd& voltage_V,
                                               const WireSettings& wires, int threads);

}  // namespace neuristor
