// Products of one matrix with kLanes samples at once. Vectors are rows of a LaneArray.
#pragma once

#include <span>

#include "model/simd/lane_array.h"

namespace neuristor {

// A borrowed matrix, stored column by column as Eigen does.
struct MatrixView {
  const float* values = nullptr;
  int rows = 0;
  int columns = 0;
};

// output[r] = sum over c of matrix(r, c) * input[c], in each lane.
void multiply_lanes(MatrixView matrix, std::span<const float> input, std::span<float> output);

// sums += left * right, element by element.
void add_products(std::span<const float> left, std::span<const float> right, std::span<float> sums);

struct RowRange {
  const LaneArray& array;
  int first = 0;
};

// The product for `count` rows of `input`, into the first rows of `output`. Up to kProductRows at a
// time share their passes over the matrix, where vectors are wide enough. The product leaves the
// memory system idle, so it meanwhile fetches as many `upcoming` rows for the caller.
inline constexpr int kProductRows = 4;
void multiply_lanes(MatrixView matrix, RowRange input, int count, LaneArray& output,
                    RowRange upcoming);

// For `count` pairs of rows, adds left[l] * right[r] to unit r of row l of `sums`, in each lane.
// Meanwhile it fetches the `count` rows before those of `right`, for a caller that is going back.
void add_outer_products(RowRange left, RowRange right, int count, LaneArray& sums);

}  // namespace neuristor
