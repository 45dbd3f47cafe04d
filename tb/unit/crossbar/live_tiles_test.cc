#include <array>

#include "model/crossbar/live_tiles.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// 10 to 100 uS in 100 pulses of 1 us, so a tick of 10 ns moves a cell by 0.009 uS.
constexpr double kTickUs = 0.009;

TileSettings linear_cells(Mapping mapping) {
  TileSettings settings{.mapping = mapping};
  settings.device.model = "linear";
  return settings;
}

// Every cell starts in the middle, at 55 uS.
LiveTiles at_mid_range(const TileSettings& settings) {
  TiledMatrix tiles = blank_tiles(200, 130, settings.mapping);
  tiles.uS_per_weight = 45;
  for (Tile& tile : tiles.tiles) tile.conductance_uS.setConstant(55);
  tiles.solve(settings.wires, {}, 1);
  return {tiles, settings, {}, 10};
}

TEST(LiveTiles, a_write_moves_its_own_weights_by_count_times_width_and_no_others) {
  for (const auto& [mapping, cells] :
       {std::pair{Mapping::kBalanced, 2}, {Mapping::kUnbalanced, 1}}) {
    LiveTiles tiles = at_mid_range(linear_cells(mapping));
    tiles.write(129, std::to_array<RowPulses>({{3, 5}, {150, -2}}), 40);
    Eigen::MatrixXf expected_uS = Eigen::MatrixXf::Zero(130, 200);
    expected_uS(129, 3) = static_cast<float>(cells * 5 * 40 * kTickUs);
    expected_uS(129, 150) = static_cast<float>(cells * -2 * 40 * kTickUs);
    EXPECT_LT((tiles.matrix()->transfer_uS - expected_uS).cwiseAbs().maxCoeff(), 1e-5);
    tiles.solve_wires(1);
    EXPECT_LT((tiles.matrix()->transfer_uS - expected_uS).cwiseAbs().maxCoeff(), 1e-5);
    EXPECT_NEAR(tiles.weight_per_tick(), cells * kTickUs / 45, 1e-12);
    EXPECT_EQ(tiles.wear().device_writes, cells * 2);
    EXPECT_EQ(tiles.wear().device_pulses, cells * 7);
    EXPECT_EQ(tiles.wear().worst_cell_pulses, 5);
  }
}

TEST(LiveTiles, energy_is_v_squared_g_t) {
  LiveTiles tiles = at_mid_range(linear_cells(Mapping::kUnbalanced));
  tiles.write(0, std::array{RowPulses{0, 10}}, 100);  // 10 us, from 55 to 64 uS.
  EXPECT_NEAR(tiles.wear().energy_uJ, 1.2 * 1.2 * 59.5 * 10e-6, 1e-12);
}

TEST(LiveTiles, a_cell_stops_when_it_wears_out_and_later_pulses_are_no_writes) {
  TileSettings settings = linear_cells(Mapping::kUnbalanced);
  settings.device.imperfections.endurance_pulses = 12;
  LiveTiles tiles = at_mid_range(settings);
  for (int write = 0; write < 3; ++write) tiles.write(0, std::array{RowPulses{0, 10}}, 100);
  EXPECT_NEAR(tiles.matrix()->transfer_uS(0, 0), 12 * 100 * kTickUs, 1e-5);
  EXPECT_EQ(tiles.wear().device_writes, 2);
  EXPECT_EQ(tiles.wear().worn_cells, 1);
}

TEST(LiveTiles, steps_vary_as_much_as_the_settings_say) {
  TileSettings settings = linear_cells(Mapping::kUnbalanced);
  settings.device.imperfections.cycle_variation = 0.3;
  LiveTiles tiles = at_mid_range(settings);
  std::vector<RowPulses> rows(200);
  for (int row = 0; row < 200; ++row) rows[row] = {row, 4};
  for (int output = 0; output < 130; ++output) tiles.write(output, rows, 10);
  const Eigen::ArrayXXd steps =
      tiles.matrix()->transfer_uS.cast<double>().array() / (4 * 10 * kTickUs);
  EXPECT_NEAR(steps.mean(), 1, 0.005);
  EXPECT_NEAR(std::sqrt((steps - 1).square().mean()), 0.3 / 2, 0.005);
}

TEST(LiveTiles, cells_that_cannot_take_small_steps_are_refused) {
  EXPECT_THAT([] { at_mid_range({}); }, fails_with("the ideal device is set in one write"));
  TileSettings settings = linear_cells(Mapping::kBalanced);
  settings.programming.selectors = false;
  EXPECT_THAT([&] { at_mid_range(settings); }, fails_with("programming.selectors"));
}

}  // namespace

}  // namespace neuristor
