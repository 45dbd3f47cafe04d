// By reciprocity, entry (i, j) is the current into row i's driver when column j's terminal is at 1
// V and every other terminal at 0 V. No current leaves the top of a column, so the voltages there
// decide all others. This marches down the rows from n independent choices of them, at O(n^2) a
// row, and then finds the combinations that end at the terminals as unit vectors. The whole is
// O(n^3), where block elimination is O(n^4).
#include "model/crossbar/wires.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

// In each matrix, row b belongs to choice b.
struct March {
  Eigen::MatrixXd voltage;  // At each column's node in the present row.
  Eigen::MatrixXd current;  // Up each column, into that node.
  Eigen::MatrixXd drained;  // Into each row's driver.
  Eigen::MatrixXd source;   // Scratch.

  March(Eigen::Index rows, Eigen::Index columns)
      : voltage(Eigen::MatrixXd::Identity(columns, columns)),
        current(Eigen::MatrixXd::Zero(columns, columns)),
        drained(columns, rows),
        source(columns, columns) {}

  // The row is a ladder. From its far end, each node and all beyond it reduce to a current source
  // beside a conductance; the node voltages then follow from the driver's end.
  void pass_row(Eigen::Index row, const Eigen::VectorXd& cells_S, const WireSettings& wires) {
    const Eigen::Index columns = cells_S.size();
    const auto ohm_before = [&](Eigen::Index j) {
      return wires.row_ohm + (j == 0 ? wires.driver_ohm : 0);
    };
    Eigen::VectorXd divider(columns);
    Eigen::VectorXd carried = Eigen::VectorXd::Zero(columns);
    double beyond_S = 0;
    for (Eigen::Index j = columns - 1; j >= 0; --j) {
      divider[j] = 1 / (1 + (ohm_before(j) * (cells_S[j] + beyond_S)));
      beyond_S = (cells_S[j] + beyond_S) * divider[j];
      carried = divider[j] * (carried + (cells_S[j] * voltage.col(j)));
      source.col(j) = carried;
    }
    drained.col(row) = carried;
    Eigen::VectorXd row_voltage = Eigen::VectorXd::Zero(columns);
    for (Eigen::Index j = 0; j < columns; ++j) {
      row_voltage = (divider[j] * row_voltage) + (ohm_before(j) * source.col(j));
      current.col(j) += cells_S[j] * (voltage.col(j) - row_voltage);
      voltage.col(j) += wires.column_ohm * current.col(j);
    }
  }

  // Changes to the choices that make the present voltages unit vectors.
  void rebase(Eigen::Index rows_done, bool goes_on) {
    const Eigen::PartialPivLU<Eigen::MatrixXd> factors(voltage);
    drained.leftCols(rows_done) = factors.solve(drained.leftCols(rows_done)).eval();
    if (goes_on) current = factors.solve(current).eval();
    voltage.setIdentity();
  }
};

}  // namespace

Eigen::MatrixXd effective_conductance_S(const Eigen::MatrixXd& cells_S, const WireSettings& wires) {
  Eigen::MatrixXd paths_S = cells_S.array() / (1 + (wires.access_ohm * cells_S.array()));
  if (wires.row_ohm + wires.column_ohm + wires.driver_ohm == 0) return paths_S;
  // Solutions grow exponentially down the columns. Rebasing at e^4 keeps all but two digits.
  constexpr double kMostGrowth = 4;
  March march(cells_S.rows(), cells_S.cols());
  double growth = 0;
  for (Eigen::Index row = 0; row < cells_S.rows(); ++row) {
    march.pass_row(row, paths_S.row(row).transpose(), wires);
    growth += std::acosh(1 + (wires.column_ohm * paths_S.row(row).maxCoeff() / 2));
    const bool goes_on = row + 1 < cells_S.rows();
    if (growth > kMostGrowth || !goes_on) {
      march.rebase(row + 1, goes_on);
      growth = 0;
    }
  }
  return march.drained.transpose();
}

}  // namespace neuristor
