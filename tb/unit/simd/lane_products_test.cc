#include "model/simd/lane_products.h"

#include <vector>

#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// Small whole numbers, so that every sum is exact in any order.
LaneArray random_lanes(int units, int rows, Random& random) {
  LaneArray array(units, rows);
  for (int row = 0; row < rows; ++row) {
    for (float& value : array.row(row)) value = static_cast<float>(random.integer(-9, 9));
  }
  return array;
}

void check_product(int rows, int columns) {
  Random random = test_random(rows);
  std::vector<float> matrix(static_cast<std::size_t>(rows) * columns);
  for (float& value : matrix) value = static_cast<float>(random.integer(-9, 9));
  const LaneArray input = random_lanes(columns, 1, random);
  LaneArray output(rows);
  multiply_lanes({matrix.data(), rows, columns}, input.row(), output.row());
  for (int cell = 0; cell < rows * kLanes; ++cell) {
    float expected = 0;
    for (int c = 0; c < columns; ++c) {
      expected += matrix[(c * rows) + (cell / kLanes)] * input.at(c, cell % kLanes);
    }
    ASSERT_EQ(output.row()[cell], expected) << rows << " rows, cell " << cell;
  }
}

void check_outer_products(int left_units, int right_units) {
  Random random = test_random(left_units);
  const LaneArray left = random_lanes(left_units, 3, random);
  const LaneArray right = random_lanes(right_units, 5, random);
  LaneArray sums(right_units, left_units);
  sums.fill(1);
  add_outer_products({left, 0}, {right, 2}, 3, sums);
  for (int l = 0; l < left_units; ++l) {
    for (int cell = 0; cell < right_units * kLanes; ++cell) {
      float expected = 1;
      for (int row = 0; row < 3; ++row) {
        expected += left.at(l, cell % kLanes, row) * right.row(row + 2)[cell];
      }
      ASSERT_EQ(sums.row(l)[cell], expected) << left_units << " units, row " << l;
    }
  }
}

TEST(LaneProducts, every_block_remainder_matches_a_scalar_loop) {
  on_each_instruction_set([] {
    for (int size = 1; size <= 21; ++size) {
      check_product(size, 22 - size);
      check_product(5 * size, 64 + size);
      check_outer_products(size, 22 - size);
    }
  });
}

}  // namespace
}  // namespace neuristor
