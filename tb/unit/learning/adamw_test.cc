#include "model/learning/gradient/adamw.h"

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

Weights scalar(float value) { return {Eigen::MatrixXf::Constant(1, 1, value)}; }

// The first update moves by the rate exactly. After gradients of 2 and -1, the unbiased means are
// 0.08 / 0.19 and 0.004996 / 0.001999.
TEST(AdamW, two_updates_match_a_worked_example) {
  Weights weights = scalar(1);
  AdamW optimiser{scalar(0), scalar(0)};
  optimiser.update(weights, scalar(2), 0.1, 0.5);
  EXPECT_NEAR(weights[0](0), 0.95 - 0.1, 1e-6);
  optimiser.update(weights, scalar(-1), 0.1, 0.5);
  EXPECT_NEAR(weights[0](0), (0.85 * 0.95) - 0.0266337, 1e-6);
}

}  // namespace
}  // namespace neuristor
