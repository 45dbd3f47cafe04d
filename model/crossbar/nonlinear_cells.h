// Cells whose current is G V0 sinh(V / V0), where G is the conductance at 0 V.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <span>

#include "model/crossbar/wires.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

// The exact column currents of one array, for one voltage on each row. Throws an Error if they are
// not found.
[[nodiscard]] Eigen::VectorXd nonlinear_currents_A(const Eigen::MatrixXd& cells_S,
                                                   const Eigen::VectorXd& rows_V,
                                                   const WireSettings& wires, double iv_V);

// The value on a linear cell that gives the same current. `bend` is V0 in the unit of the value.
[[nodiscard]] inline float bent(float value, float bend) {
  constexpr float kFarOut = 30;  // Beyond any real cell, and within a float.
  const float x = value / bend;
  if (std::abs(x) > 1) return bend * std::sinh(std::fmin(std::fmax(x, -kFarOut), kFarOut));
  const float square = x * x;
  return value *
         (1 + (square / 6 * (1 + (square / 20 * (1 + (square / 42 * (1 + (square / 72))))))));
}

// These give `rows` itself if `bend` is 0, which stands for linear cells, and otherwise fill
// `room`.
[[nodiscard]] std::span<const float> bent(std::span<const float> rows, float bend,
                                          std::span<float> room);
[[nodiscard]] std::span<const SparseEntry> bent(std::span<const SparseEntry> rows, float bend,
                                                SparseVector& room);

}  // namespace neuristor
