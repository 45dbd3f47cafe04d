#include "model/crossbar/bare_array.h"

#include <algorithm>

#include "model/base/parallel.h"
#include "model/base/random.h"
#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {

Eigen::MatrixXd tiled_currents_A(const Eigen::MatrixXd& cells_S, const Eigen::MatrixXd& voltage_V,
                                 const TileSettings& settings, int threads) {
  const auto rows = static_cast<int>(cells_S.rows());
  const auto columns = static_cast<int>(cells_S.cols());
  const TileSize size = settings.size;
  const int across = parts_of(columns, size.columns);
  const int tiles = parts_of(rows, size.rows) * across;
  const auto block_of = [&](auto& matrix, int tile) {
    const int row = tile / across * size.rows;
    const int column = tile % across * size.columns;
    return matrix.block(row, column, std::min(size.rows, rows - row),
                        std::min(size.columns, columns - column));
  };
  const double iv_V = settings.device.imperfections.iv_V;
  if (iv_V == 0) {
    Eigen::MatrixXd effective_S = cells_S;
    parallel_for(tiles, threads, [&](int tile, int /*worker*/) {
      block_of(effective_S, tile) =
          effective_conductance_S(block_of(cells_S, tile), settings.wires);
    });
    return voltage_V * effective_S;
  }
  Eigen::MatrixXd current_A = Eigen::MatrixXd::Zero(voltage_V.rows(), columns);
  parallel_for(static_cast<int>(voltage_V.rows()), threads, [&](int vector, int /*worker*/) {
    for (int tile = 0; tile < tiles; ++tile) {
      const auto block = block_of(cells_S, tile);
      current_A.row(vector).segment(block.startCol(), block.cols()) +=
          nonlinear_currents_A(
              block, voltage_V.row(vector).segment(block.startRow(), block.rows()).transpose(),
              settings.wires, iv_V)
              .transpose();
    }
  });
  return current_A;
}

double error_of_bent_rows(const TiledMatrix& matrix, const TileSettings& settings,
                          double range_mV) {
  const Tile& tile = matrix.tiles.front();
  Random random(0, StreamId::kStandInInput);
  Eigen::VectorXd rows_mV(tile.rows());
  for (double& mV : rows_mV) mV = range_mV * random.uniform();
  const Eigen::VectorXd columns =
      nonlinear_currents_A(tile.conductance_uS.cast<double>(), rows_mV, settings.wires.in_megohms(),
                           1e3 * settings.device.imperfections.iv_V);
  Eigen::VectorXd exact(tile.slots());
  Eigen::VectorXd read = Eigen::VectorXd::Zero(tile.slots());
  for (int slot = 0; slot < tile.slots(); ++slot) {
    exact[slot] = columns[tile.plus_column(slot)] - columns[tile.minus_column(slot)];
    for (int row = 0; row < tile.rows(); ++row) {
      read[slot] += matrix.transfer_uS(tile.outputs[slot], tile.inputs[row]) *
                    bent(static_cast<float>(rows_mV[row]), matrix.bend(1));
    }
  }
  return exact.norm() > 0 ? (read - exact).norm() / exact.norm() : 0;
}

}  // namespace neuristor
