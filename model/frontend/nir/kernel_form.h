// Finds the convolution that a matrix is, however many kernels and pools were multiplied to make
// it.
#pragma once

#include <optional>

#include "model/frontend/nir/linear_sums.h"

namespace neuristor {

struct KernelForm {
  KernelAxis down;
  KernelAxis across;
  Eigen::MatrixXf weights;  // The target's channels by the kernel's rows.
};

// Empty unless every position of `target` has the same kernel on `source`.
[[nodiscard]] std::optional<KernelForm> as_kernel(const LinearMap& map, Grid source, Grid target);

}  // namespace neuristor
