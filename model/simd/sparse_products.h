// Products of one matrix with one sparse vector. Their work follows the entries, not the columns.
// They never fuse a multiply and an add, so every instruction set gives the same bits.
#pragma once

#include <span>
#include <vector>

#include "model/simd/lane_products.h"

namespace neuristor {

struct SparseEntry {
  int index = 0;
  float value = 0;
};

// In ascending order of index.
using SparseVector = std::vector<SparseEntry>;

// Keeps the values whose magnitude exceeds `floor`.
void gather_above(std::span<const float> values, float floor, SparseVector& entries);
void gather_above(std::span<const double> values, double floor, SparseVector& entries);

// output = matrix * input.
void multiply_sparse(MatrixView matrix, std::span<const SparseEntry> input,
                     std::span<float> output);

// The same, with each value of the input squared.
void multiply_sparse_squares(MatrixView matrix, std::span<const SparseEntry> input,
                             std::span<float> output);

// steps = the nearest whole number to each value * steps_per_unit, ties up.
void round_to_steps(std::span<const float> values, double steps_per_unit, std::span<double> steps);

// matrix += left * right^T, for a matrix that is stored column by column.
void add_sparse_outer_product(std::span<const float> left, std::span<const SparseEntry> right,
                              float* matrix);

}  // namespace neuristor
