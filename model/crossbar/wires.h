// The exact effect of wire resistance on one array of linear cells.
#pragma once

#include <Eigen/Core>

namespace neuristor {

// A row is driven from the left, through driver_ohm and one segment to column 0. A column is held
// at 0 V at the bottom, through one segment from the last row. One segment joins neighbouring
// cells, and each cell has access_ohm in series.
struct WireSettings {
  double row_ohm = 0;
  double column_ohm = 0;
  double driver_ohm = 0;
  double access_ohm = 0;

  [[nodiscard]] bool is_ideal() const {
    return row_ohm + column_ohm + driver_ohm + access_ohm == 0;
  }
  // Megohms go with microsiemens as ohms with siemens.
  [[nodiscard]] WireSettings in_megohms() const {
    return {row_ohm / 1e6, column_ohm / 1e6, driver_ohm / 1e6, access_ohm / 1e6};
  }
};

// The conductances that would give the same column currents with perfect wires. Rows by columns.
[[nodiscard]] Eigen::MatrixXd effective_conductance_S(const Eigen::MatrixXd& cells_S,
                                                      const WireSettings& wires);

}  // namespace neuristor
