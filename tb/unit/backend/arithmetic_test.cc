#include "model/ir/arithmetic.h"

#include <gtest/gtest.h>

namespace neuristor {
namespace {

TEST(Arithmetic, ties_round_up_on_both_sides_of_zero) {
  EXPECT_EQ(round_shift(6, 2), 2);
  EXPECT_EQ(round_shift(5, 2), 1);
  EXPECT_EQ(round_shift(-6, 2), -1);
  EXPECT_EQ(round_shift(-7, 2), -2);
  EXPECT_EQ(round_shift(-7, 0), -7);
  EXPECT_EQ(round_shift(-7, 63), 0);
}

TEST(Arithmetic, words_clamp_at_both_limits_instead_of_wrapping) {
  EXPECT_EQ(saturate(128, 8), 127);
  EXPECT_EQ(saturate(-128, 8), -128);
  EXPECT_EQ(saturate(-129, 8), -128);
}

}  // namespace
}  // namespace neuristor
