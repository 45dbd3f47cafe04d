// Outer products that are summed over the lanes as well, for a large dense layer's gradient.
#pragma once

#include <Eigen/Core>

#include "model/simd/lane_products.h"

namespace neuristor {

inline constexpr int kMostSummedRows = 32;

// For up to kMostSummedRows pairs of rows, adds left[l] * right[r] of every lane to sums(r, l). The
// rows of `sums` are the units of `right`, rounded up to a multiple of kLanes. add_outer_products
// keeps kLanes times as many sums, which for such a layer do not stay in cache.
void add_summed_products(RowRange left, RowRange right, int count, Eigen::MatrixXf& sums);

}  // namespace neuristor
