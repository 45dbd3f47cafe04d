// Products of one matrix with kLanes samples at once. Vectors are rows of a LaneArray.
#pragma once

#include <span>

#include "neuristor/simd/lane_array.h"

namespace neuristor {

// A borrowed matrix, stored column by column as Eigen does.
struct MatrixView {
  const float* values = nullptr;
  int rows = 0;
  int columns = 0;
};

// output[r] = sum over c of matrix(r, c) * input[c], in each lane. The product leaves the memory
// system idle, so it can meanwhile fetch a row that the caller will need next.
void multiply_lanes(MatrixView matrix, std::span<const float> input, std::span<float> output,
                    std::span<const float> upcoming);

inline void multiply_lanes(MatrixView matrix, std::span<const float> input,
                           std::span<float> output) {
  multiply_lanes(matrix, input, output, input);
}

// sums += left * right, element by element.
void add_products(std::span<const float> left, std::span<const float> right, std::span<float> sums);

struct RowRange {
  const LaneArray& array;
  int first = 0;
};

// For `count` pairs of rows, adds left[l] * right[r] to unit r of row l of `sums`, in each lane.
// Meanwhile it fetches the `count` rows before those of `right`, for a caller that is going back.
void add_outer_products(RowRange left, RowRange right, int count, LaneArray& sums);

}  // namespace neuristor
