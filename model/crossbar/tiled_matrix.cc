#include "neuristor/crossbar/tiled_matrix.h"

#include <algorithm>

#include "neuristor/base/error.h"

namespace neuristor {

Eigen::MatrixXf TiledMatrix::transfer_uS() const {
  Eigen::MatrixXf transfer(outputs, inputs);
  for (const Tile& tile : tiles) {
    const Eigen::MatrixXf& cells = tile.conductance_uS;
    for (Eigen::Index column = 0; column < cells.cols(); column += 2) {
      transfer.row((tile.first_column + column) / 2).segment(tile.first_row, cells.rows()) =
          cells.col(column) - cells.col(column + 1);
    }
  }
  return transfer;
}

TiledMatrix blank_tiles(int inputs, int outputs) {
  TiledMatrix matrix;
  matrix.inputs = inputs;
  matrix.outputs = outputs;
  for (int row = 0; row < inputs; row += kTileSize) {
    for (int column = 0; column < 2 * outputs; column += kTileSize) {
      matrix.tiles.push_back({row, column,
                              Eigen::MatrixXf::Zero(std::min(kTileSize, inputs - row),
                                                    std::min(kTileSize, (2 * outputs) - column))});
    }
  }
  return matrix;
}

TiledMatrix program_tiles(const Eigen::MatrixXf& weights, const TileSettings& settings) {
  TiledMatrix matrix =
      blank_tiles(static_cast<int>(weights.cols()), static_cast<int>(weights.rows()));
  const double largest = weights.cwiseAbs().maxCoeff();
  matrix.uS_per_weight = (settings.g_max_uS - settings.g_min_uS) / (largest > 0 ? largest : 1);
  for (Tile& tile : matrix.tiles) {
    for (int column = 0; column < tile.conductance_uS.cols(); ++column) {
      const double sign = column % 2 == 0 ? 1 : -1;
      for (int row = 0; row < tile.conductance_uS.rows(); ++row) {
        const double part = sign * weights((tile.first_column + column) / 2, tile.first_row + row);
        tile.conductance_uS(row, column) =
            static_cast<float>(settings.g_min_uS + (std::max(part, 0.0) * matrix.uS_per_weight));
        matrix.pulses += part > 0 ? 1 : 0;
      }
    }
  }
  return matrix;
}

void check_tile_settings(const TileSettings& settings) {
  if (settings.g_min_uS >= settings.g_max_uS) {
    throw Error("tiles.g_min_uS ({}) must be below tiles.g_max_uS ({})", settings.g_min_uS,
                settings.g_max_uS);
  }
}

}  // namespace neuristor
