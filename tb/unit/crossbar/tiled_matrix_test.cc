#include "model/crossbar/tiled_matrix.h"

#include <tuple>

#include "model/crossbar/programming.h"
#include "model/crossbar/readout.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

class AnyLayerSize : public testing::TestWithParam<std::tuple<int, int>> {
 protected:
  const int inputs = std::get<0>(GetParam());
  const int outputs = std::get<1>(GetParam());
  const Eigen::MatrixXf weights = example_network({inputs, outputs}, 1).weights[0];
  const TiledMatrix tiled = program_tiles(weights, {.g_min_uS = 10, .g_max_uS = 100});
};
INSTANTIATE_TEST_SUITE_P(TiledMatrix, AnyLayerSize,
                         testing::Combine(testing::Values(1, 127, 128, 129, 257),
                                          testing::Values(1, 64, 127, 128, 129, 257)));

TEST_P(AnyLayerSize, tiles_hold_the_weights_within_the_conductance_range) {
  EXPECT_EQ(tiled.tiles.size(), ((inputs + 127) / 128) * ((outputs + 63) / 64));
  for (const Tile& tile : tiled.tiles) {
    EXPECT_LE(std::max(tile.conductance_uS.rows(), tile.conductance_uS.cols()), 128);
    EXPECT_EQ(tile.conductance_uS.minCoeff(), 10);
    EXPECT_LE(tile.conductance_uS.maxCoeff(), 100);
  }
  const Eigen::MatrixXf expected_uS = weights * (90 / weights.cwiseAbs().maxCoeff());
  EXPECT_LT((tiled.transfer_uS - expected_uS).cwiseAbs().maxCoeff(), 3e-5);
}

TEST_P(AnyLayerSize, each_reading_is_the_nearest_step_to_its_tiles_current) {
  const Readout readout(tiled, Eigen::ArrayXd::Ones(inputs), 0, {.bits = 8, .range = 254});
  Random random = test_random(1);
  std::vector<float> codes(inputs);
  for (float& code : codes) code = static_cast<float>(random.integer(-128, 127));
  SparseVector driven;
  gather_above(codes, 0, driven);
  std::vector<double> steps(static_cast<std::size_t>(outputs) * readout.blocks());
  readout.read(driven, random, steps);

  std::vector<double> expected_uA(steps.size());  // A code is 1 mV, and a step 2 uA.
  for (int output = 0; output < outputs; ++output) {
    for (int row = 0; row < inputs; ++row) {
      expected_uA[(row / 128 * outputs) + output] +=
          weights(output, row) * tiled.uS_per_weight * codes[row] / 1e3;
    }
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    EXPECT_NEAR(2 * steps[i], expected_uA[i], 1.001);
  }
}

TEST(TiledMatrix, zero_weights_need_no_pulse_and_give_no_current) {
  const TiledMatrix tiled = program_tiles(Eigen::MatrixXf::Zero(3, 3), {});
  EXPECT_EQ(tiled.writes.pulses, 0);
  EXPECT_TRUE(tiled.transfer_uS.isZero(0));
}

}  // namespace
}  // namespace neuristor
