#include "model/backend/fixed/curves.h"

#include <cmath>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(Curves, sigmoid_is_within_two_lsbs_at_every_input_and_word_length) {
  for (int bits = 6; bits <= 16; ++bits) {
    const FixedSigmoid sigmoid(bits);
    double worst = 0;
    for (Word z = -power_of_2(bits + 3); z <= power_of_2(bits + 3); ++z) {
      const double exact = std::ldexp(1, bits) / (1 + std::exp(-std::ldexp(z, 2 - bits)));
      worst = std::max(worst, std::abs(static_cast<double>(sigmoid(z)) - exact));
    }
    EXPECT_LT(worst, 2) << bits << " bits";
  }
}

TEST(Curves, reciprocal_is_within_two_lsbs_at_every_input_and_word_length) {
  for (int bits = 4; bits <= 16; ++bits) {
    const CurveTable table = reciprocal_table(bits);
    for (Word fraction = 0; fraction < power_of_2(bits); ++fraction) {
      ASSERT_NEAR(static_cast<double>(table.at(fraction)),
                  std::ldexp(1, bits) / (1 + std::ldexp(fraction, -bits)), 2);
    }
  }
}

}  // namespace
}  // namespace neuristor
