// Each line is a ladder, which is solved exactly while the lines that cross it stand still. Rows
// and columns take turns, and each cell is linearised anew after each turn.
#include "model/crossbar/nonlinear_cells.h"

#include <algorithm>

#include "model/base/error.h"

namespace neuristor {
namespace {

// A line is driven at `source_V`, through `first_ohm` to node 0 and `ohm` to each next one. Node k
// draws load_S[k] times its voltage, less feed_A[k].
Eigen::ArrayXd ladder_V(double source_V, double first_ohm, double ohm, const Eigen::ArrayXd& load_S,
                        Eigen::ArrayXd feed_A) {
  const auto ohm_before = [&](Eigen::Index node) { return node == 0 ? first_ohm : ohm; };
  Eigen::ArrayXd nodes(load_S.size());  // Each one's divider, and then its voltage.
  double beyond_S = 0;
  double beyond_A = 0;
  for (Eigen::Index node = nodes.size() - 1; node >= 0; --node) {
    feed_A[node] += beyond_A;
    nodes[node] = 1 / (1 + (ohm_before(node) * (load_S[node] + beyond_S)));
    beyond_S = (load_S[node] + beyond_S) * nodes[node];
    beyond_A = feed_A[node] * nodes[node];
  }
  for (Eigen::Index node = 0; node < nodes.size(); ++node)
    source_V = nodes[node] *= source_V + (ohm_before(node) * feed_A[node]);
  return nodes;
}

}  // namespace

Eigen::VectorXd nonlinear_currents_A(const Eigen::MatrixXd& cells_S, const Eigen::VectorXd& rows_V,
                                     const WireSettings& wires, double iv_V) {
  constexpr int kMostTurns = 20'000;
  const double settled_V = 1e-11 * rows_V.cwiseAbs().maxCoeff();
  Eigen::ArrayXXd cell_V = Eigen::ArrayXXd::Zero(cells_S.rows(), cells_S.cols());
  Eigen::ArrayXXd row_V = cell_V;
  Eigen::ArrayXXd column_V = cell_V;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    // A cell and its access resistor pass slope_S times the voltage across both, and offset_A.
    const Eigen::ArrayXXd grown = (cell_V / iv_V).exp();
    const Eigen::ArrayXXd own_S = cells_S.array() * (grown + grown.inverse()) / 2;
    const Eigen::ArrayXXd own_A = cells_S.array() * iv_V * (grown - grown.inverse()) / 2;
    const Eigen::ArrayXXd slope_S = own_S / (1 + (wires.access_ohm * own_S));
    const Eigen::ArrayXXd offset_A = own_A - (slope_S * (cell_V + (wires.access_ohm * own_A)));
    for (Eigen::Index row = 0; row < cell_V.rows(); ++row) {
      row_V.row(row) =
          ladder_V(rows_V[row], wires.driver_ohm + wires.row_ohm, wires.row_ohm,
                   slope_S.row(row).transpose(),
                   ((slope_S.row(row) * column_V.row(row)) - offset_A.row(row)).transpose())
              .transpose();
    }
    for (Eigen::Index column = 0; column < cell_V.cols(); ++column) {
      column_V.col(column) =
          ladder_V(0, wires.column_ohm, wires.column_ohm, slope_S.col(column).reverse(),
                   ((slope_S.col(column) * row_V.col(column)) + offset_A.col(column)).reverse())
              .reverse();
    }
    const Eigen::ArrayXXd current_A = (slope_S * (row_V - column_V)) + offset_A;
    const Eigen::ArrayXXd change_V = row_V - column_V - (wires.access_ohm * current_A) - cell_V;
    if (!change_V.allFinite()) break;
    if (change_V.abs().maxCoeff() <= settled_V) return current_A.colwise().sum().transpose();
    cell_V += change_V.max(-iv_V).min(iv_V);  // A longer step could overflow the exponential.
  }
  throw Error(
      "the currents of the nonlinear cells were not found; raise device.iv_V, or lower the "
      "voltages or the resistances in [wires]");
}

std::span<const float> bent(std::span<const float> rows, float bend, std::span<float> room) {
  if (bend == 0) return rows;
  std::ranges::transform(rows, room.begin(), [&](float value) { return bent(value, bend); });
  return room.first(rows.size());
}

std::span<const SparseEntry> bent(std::span<const SparseEntry> rows, float bend,
                                  SparseVector& room) {
  if (bend == 0) return rows;
  room.assign(rows.begin(), rows.end());
  for (SparseEntry& row : room) row.value = bent(row.value, bend);
  return room;
}

}  // namespace neuristor
