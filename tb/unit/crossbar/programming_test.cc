#include "model/crossbar/programming.h"

#include <cmath>

#include "model/backend/lanes/simulator.h"
#include "model/crossbar/readout.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

double deviation(const Eigen::ArrayXXd& values) {
  return std::sqrt((values - values.mean()).square().mean());
}

// One full tile. Its even columns have 55 uS as their target, and its odd ones stay at 10 uS.
class Programming : public testing::Test {
 protected:
  Programming() {
    even(0, 0) = 1;
    settings.programming.max_writes = 1;
  }

  [[nodiscard]] Eigen::ArrayXXd cells_uS(int first_column = 0) const {
    const Eigen::MatrixXf all = program_tiles(even, settings).tiles[0].conductance_uS;
    return all(Eigen::seq(1, 127), Eigen::seq(first_column, 127, 2)).cast<double>();
  }
  [[nodiscard]] WriteReport report() const { return program_tiles(even, settings).writes; }

  // Of the weights that the tiles give back, relative.
  [[nodiscard]] double weight_error() const {
    const TiledMatrix tiled = program_tiles(random, settings, {}, 2);
    return ((tiled.transfer_uS / static_cast<float>(tiled.uS_per_weight)) - random).norm() /
           random.norm();
  }

  Eigen::MatrixXf even = Eigen::MatrixXf::Constant(64, 128, 0.5);
  const Eigen::MatrixXf random = example_network({200, 130}, 1).weights[0];
  TileSettings settings;
  Imperfections& faults = settings.device.imperfections;
};

TEST_F(Programming, with_everything_off_both_mappings_give_the_plain_product) {
  EXPECT_LT(weight_error(), 1e-6);
  EXPECT_EQ(report().missed_cells, 0);
  settings.mapping = Mapping::kUnbalanced;
  EXPECT_LT(weight_error(), 1e-6);
  EXPECT_EQ(program_tiles(random, settings).writes.cells, 200 * (130 + 2));
}

TEST_F(Programming, energy_is_v_squared_g_t) {
  EXPECT_EQ(report().pulses, 64 * 128);
  EXPECT_NEAR(report().energy_uJ / (64 * 128 * 1.44 * 32.5 * 1e-6), 1, 1e-3);
}

TEST_F(Programming, spread_is_relative_to_the_target) {
  faults.programming_spread = 0.05;
  EXPECT_NEAR(cells_uS().mean(), 55, 0.1);
  EXPECT_NEAR(deviation(cells_uS()) / 55, 0.05, 0.002);
  EXPECT_GT(weight_error(), 0.04);
}

// A write lands within 2% of its target with probability erf(0.4 / sqrt 2) = 0.311.
TEST_F(Programming, each_retry_catches_the_same_share_of_misses) {
  faults.programming_spread = 0.05;
  settings.programming.max_writes = 4;
  EXPECT_NEAR(((cells_uS() - 55).abs() > 1.1).cast<double>().mean(), std::pow(0.689, 4), 0.02);
  const auto off_target =
      ((cells_uS() - 55).abs() > 1.1).count() + ((cells_uS(1) - 10).abs() > 0.2).count();
  EXPECT_THAT(report().missed_cells - off_target,
              testing::AllOf(testing::Ge(0), testing::Le(128)));  // Row 0.
}

TEST_F(Programming, device_and_cycle_variation_each_spread_the_step) {
  for (double* variation : {&faults.device_variation, &faults.cycle_variation}) {
    *variation = 0.2;
    EXPECT_NEAR(deviation(cells_uS() - 10) / 45, 0.2, 0.01);
    EXPECT_GT(weight_error(), 0.1);
    *variation = 0;
  }
}

// After two writes the error is (1 - f)^2 for a factor that stays, which always falls short, and
// (1 - f)(1 - f') for one that does not, which averages out.
TEST_F(Programming, only_device_variation_repeats_from_write_to_write) {
  settings.programming = {.max_writes = 2, .tolerance = 0};
  faults.device_variation = 0.2;
  EXPECT_NEAR(cells_uS().mean(), 55 - (45 * 0.04), 0.15);
  faults = {.cycle_variation = 0.2};
  EXPECT_NEAR(cells_uS().mean(), 55, 0.15);
}

TEST_F(Programming, stuck_cells_sit_at_the_ends_in_their_stated_shares) {
  faults = {.stuck_low = 0.02, .stuck_high = 0.05};
  EXPECT_NEAR((cells_uS() == 10).cast<double>().mean(), 0.02, 0.006);
  EXPECT_NEAR((cells_uS() == 100).cast<double>().mean(), 0.05, 0.01);
  EXPECT_NEAR(static_cast<double>(report().stuck_cells) / 16384, 0.07, 0.008);
  const Eigen::ArrayXXd first_chip = cells_uS();
  settings.chip = 1;
  EXPECT_GT((cells_uS() != first_chip).count(), 800);
}

TEST_F(Programming, placement_removes_most_of_the_error_of_stuck_cells) {
  faults = {.stuck_low = 0.002, .stuck_high = 0.002};
  const double naive = weight_error();
  EXPECT_GT(naive, 0.05);
  settings.programming.avoid_stuck_cells = true;
  EXPECT_LT(weight_error(), naive / 20);
}

TEST_F(Programming, drift_is_a_power_law_that_one_gain_undoes) {
  faults = {.drift_exponent = 0.01, .age_s = 1e6};
  EXPECT_NEAR(cells_uS().mean(), 55 * std::pow(10, -0.06), 1e-4);
  EXPECT_GT(weight_error(), 0.12);
  settings.programming.compensate_drift = true;
  EXPECT_LT(weight_error(), 1e-5);
  faults.drift_spread = 0.3;
  EXPECT_NEAR(deviation((cells_uS() / 55).log() / std::log(1e6)), 0.003, 0.0002);
}

TEST_F(Programming, a_cell_stops_where_its_endurance_ends) {
  settings.device.model = "linear";  // 50 pulses of 0.9 uS reach the target.
  EXPECT_NEAR(cells_uS().mean(), 55, 1e-4);
  faults.endurance_pulses = 20;
  EXPECT_NEAR(cells_uS().mean(), 28, 1e-4);
  EXPECT_EQ(report().worn_cells, 64 * 128);
  EXPECT_GT(weight_error(), 0.5);
  faults.endurance_spread = 0.2;
  EXPECT_NEAR(deviation(cells_uS()), 0.9 * 4, 0.15);
}

// A row's last erased cell sees 64 writes at half the voltage. So does each cell that is written,
// before its turn, which shortens its own write: the sum is geometric.
TEST_F(Programming, without_selectors_half_pulses_add_up) {
  settings.device.model = "linear";
  settings.programming = {.max_writes = 1, .tolerance = 1, .selectors = false};
  const double half_rate = std::expm1(6) / std::expm1(12);
  EXPECT_NEAR(cells_uS(1)(0, 63), 55 - (45 * std::pow(1 - half_rate, 64)), 0.1);
  EXPECT_GT(weight_error(), 0.05);
}

TEST_F(Programming, compensation_undoes_the_wires) {
  settings.wires = {.row_ohm = 1, .column_ohm = 1};
  const double naive = weight_error();
  EXPECT_GT(naive, 0.15);
  settings.programming.compensate_wires = true;
  EXPECT_LT(weight_error(), naive / 5);  // The largest weights far from the edges run out of range.
}

TEST_F(Programming, every_device_can_be_written_to_its_targets) {
  settings.programming.max_writes = 30;
  settings.g_min_uS = 60;
  settings.g_max_uS = 300;
  for (const char* model : {"linear", "soft_bounds", "messaris"}) {
    settings.device.model = model;
    EXPECT_LT(weight_error(), 0.04) << model;
  }
}

// Each output is 128 rows of 1 mV on cells of 55 and 10 uS, and an ADC step is 1 nA.
TEST_F(Programming, read_and_converter_noise_have_their_stated_sizes) {
  const auto deviation_nA = [&](double dac_noise_lsb, double adc_noise_lsb) {
    const Readout readout(program_tiles(even, settings), Eigen::ArrayXd::Ones(128), dac_noise_lsb,
                          {16, 32.767, adc_noise_lsb});
    Random noise = test_random(1);
    SparseVector ones;
    gather_above(std::vector<float>(128, 1), 0, ones);
    std::vector<double> steps(64);
    Eigen::ArrayXXd readings(2000, 1);
    for (double& reading : readings.reshaped()) {
      readout.read(ones, noise, steps);
      reading = steps[5];
    }
    return deviation(readings);
  };
  EXPECT_EQ(deviation_nA(0, 0), 0);
  EXPECT_NEAR(deviation_nA(0, 20) / 20, 1, 0.06);
  EXPECT_NEAR(deviation_nA(0.5, 0) / (0.5 * 45 * std::sqrt(128)), 1, 0.06);
  faults.read_noise = 0.02;
  EXPECT_NEAR(deviation_nA(0, 0) / (0.02 * std::hypot(55, 10) * std::sqrt(128)), 1, 0.06);
}

// After one step, v is linear in the current, so its spread over chips measures the read's.
TEST_F(Programming, read_noise_reaches_the_crossbar_level_at_its_stated_size) {
  faults.read_noise = 0.1;
  Network network = pulsed_neuron(50);
  network.circuit.steps = 1;
  const std::vector<float> input{1};
  const auto rise_mV = [&](const Network& model) {
    Simulator simulator(model);
    simulator.start({&input, 1});
    simulator.step();
    return simulator.v_mV(0).at(0, 0) - 18.3144;
  };
  Eigen::ArrayXXd rises(2000, 1);
  for (double& rise : rises.reshaped()) {
    ++settings.chip;
    rise = rise_mV(network_holding(network.circuit,
                                   chip_for(network, settings, white_pixel()).held_weights()));
  }
  EXPECT_NEAR(rises.mean() / rise_mV(network), 1, 0.01);
  EXPECT_NEAR(deviation(rises) / rises.mean(), 0.1 * std::hypot(100, 10) / 90, 0.006);
}

}  // namespace
}  // namespace neuristor
