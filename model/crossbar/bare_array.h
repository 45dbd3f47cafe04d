// Arrays of given conductances, solved exactly.
#pragma once

#include "model/crossbar/tiled_matrix.h"

namespace neuristor {

// Column currents for each row of `voltage_V`. A large matrix is cut into tiles from the top left.
[[nodiscard]] Eigen::MatrixXd tiled_currents_A(const Eigen::MatrixXd& cells_S,
                                               const Eigen::MatrixXd& voltage_V,
                                               const TileSettings& settings, int threads);

// A network reads nonlinear cells as linear ones with bent rows, which is exact only with ideal
// wires. This is the relative rms error of that on the first tile, with random rows of up to
// `range_mV`.
[[nodiscard]] double error_of_bent_rows(const TiledMatrix& matrix, const TileSettings& settings,
                                        double range_mV);

}  // namespace neuristor
