#include <Eigen/Core>
#include <vector>

#include "model/simd/sparse_products.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(SparseProducts, equal_scalar_loops_bit_for_bit_at_every_height) {
  on_each_instruction_set([] {
    for (const int height : {1, 7, 8, 33, 64, 65, 200}) {
      const Eigen::MatrixXf matrix = random_weights(height, 20, height, 0);
      const SparseVector input{{0, 0.5F}, {3, -1.25F}, {4, 0.1F}, {7, 2}, {12, -0.3F}, {19, 3}};
      std::vector<float> products(height, 99);
      std::vector<float> squares(height, 99);
      multiply_sparse(view(matrix), input, products);
      multiply_sparse_squares(view(matrix), input, squares);
      Eigen::MatrixXf updated = matrix;
      add_sparse_outer_product(products, input, updated.data());

      Eigen::MatrixXf expected = matrix;
      for (int row = 0; row < height; ++row) {
        float product = 0;
        float square = 0;
        for (const auto [column, value] : input) {
          product += matrix(row, column) * value;
          square += matrix(row, column) * (value * value);
        }
        EXPECT_EQ(products[row], product);
        EXPECT_EQ(squares[row], square);
        for (const auto [column, value] : input) expected(row, column) += product * value;
      }
      EXPECT_TRUE(updated == expected);
    }
  });
}

TEST(SparseProducts, steps_round_ties_up) {
  on_each_instruction_set([] {
    const std::vector<float> values{-1.25F, -0.75F, -0.25F, 0.2F, 0.25F, 0.75F, 100, -0.3F, 1.25F};
    std::vector<double> steps(values.size());
    round_to_steps(values, 2, steps);
    EXPECT_THAT(steps, testing::ElementsAre(-2, -1, 0, 0, 1, 2, 200, -1, 3));
  });
}

}  // namespace

}  // namespace neuristor
