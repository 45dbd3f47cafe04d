#include "model/learning/gradient/hardware_aware.h"

#include <cmath>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(HardwareAwareness, quantisation_rounds_to_the_devices_levels) {
  HardwareAwareness awareness({.quantisation = true}, {.device = {.model = "levels", .levels = 3}},
                              1, 1);
  const Weights weights{Eigen::MatrixXf{{1, 0.3F, -0.2F, -0.8F}}};
  EXPECT_TRUE(awareness.on_cells(weights, 0)[0].isApprox(Eigen::MatrixXf{{1, 0.5F, 0, -1}}));
}

TEST(HardwareAwareness, noise_is_that_of_both_cells_and_new_for_each_batch) {
  HardwareAwareness awareness({.conductance_noise = 0.1}, {}, 1, 2);
  const Weights weights{Eigen::MatrixXf::Ones(100, 100)};
  const Eigen::MatrixXf first = awareness.on_cells(weights, 0)[0];
  EXPECT_NEAR((first - weights[0]).norm() / 100, 0.1 * std::hypot(100, 10) / 90, 0.003);
  EXPECT_NE(awareness.on_cells(weights, 1)[0], first);
}

TEST(HardwareAwareness, clipping_holds_outliers_to_the_layers_rms) {
  Weights weights{Eigen::MatrixXf{{-4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}}};
  HardwareAwareness({.clip_sigmas = 2}, {}, 1, 1).clip(weights);
  EXPECT_EQ(weights[0](0), -2);
}

}  // namespace
}  // namespace neuristor
