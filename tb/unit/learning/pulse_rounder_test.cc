#include "model/learning/triggered/pulse_rounder.h"

#include <Eigen/Core>
#include <cmath>
#include <vector>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

constexpr int kRows = 31;
constexpr double kWholePulse = 1 << spec::kPulseFracBits;

// Row r has the count r - 15.
class Column {
 public:
  explicit Column(int carry_bits)
      : rounder_({.input_channels = kRows, .columns = 2}, carry_bits, 1) {
    for (int row = 0; row < kRows; ++row) {
      if (row != kRows / 2) counts_.push_back({row, row - (kRows / 2)});
    }
  }

  // The pulses that each row gets from these events, in all.
  Eigen::ArrayXd pulses_after(int events, double pulses_per_count) {
    Eigen::ArrayXd total = Eigen::ArrayXd::Zero(kRows);
    for (int event = 0; event < events; ++event) {
      rounder_.begin_pass(draw_dither(seed_), counts_);
      for (const auto [row, count] :
           rounder_.round(1, std::llround(pulses_per_count * kWholePulse)))
        total[row] += count;
    }
    return total;
  }

  [[nodiscard]] const RamTraffic& traffic() const { return rounder_.traffic(); }

 private:
  PulseRounder rounder_;
  std::vector<RowPulses> counts_;
  Word seed_ = 1;
};

Eigen::ArrayXd counts() { return Eigen::ArrayXd::LinSpaced(kRows, -15, 15); }

TEST(PulseRounder, the_seed_follows_marsaglias_published_sequence) {
  Word seed = 2463534242;
  static_cast<void>(draw_dither(seed));
  EXPECT_EQ(seed, 723471715);
}

TEST(PulseRounder, stochastic_pulses_have_a_binomials_mean_and_spread) {
  constexpr int kEvents = 20'000;
  constexpr double kChancePerCount = 0.013;
  const Eigen::ArrayXd chances = kChancePerCount * counts();
  const Eigen::ArrayXd deviations = (kEvents * chances.abs() * (1 - chances.abs())).sqrt().max(1);
  const Eigen::ArrayXd scores =
      (Column(0).pulses_after(kEvents, kChancePerCount) - (kEvents * chances)) / deviations;
  EXPECT_LT(scores.abs().maxCoeff(), 4);
  EXPECT_NEAR(std::sqrt(scores.square().mean()), 1, 0.4);
}

TEST(PulseRounder, a_carry_gives_the_whole_part_of_all_that_was_wanted) {
  // 3 steps of the carry for a count of 1, so the dither has nothing to round.
  const Eigen::ArrayXd wanted = 101 * counts() * 3 / 32;
  EXPECT_TRUE(
      (Column(6).pulses_after(101, 3.0 / 32) == wanted.sign() * wanted.abs().floor()).all());
}

TEST(PulseRounder, events_that_cancel_give_no_pulse_with_a_carry_and_many_without) {
  const auto pulses_with = [](int carry_bits) {
    Column column(carry_bits);
    double pulses = 0;
    for (int event = 0; event < 40; ++event)
      pulses += column.pulses_after(1, event % 2 == 0 ? 0.02 : -0.02).abs().sum();
    return pulses;
  };
  EXPECT_EQ(pulses_with(6), 0);
  EXPECT_NEAR(pulses_with(0), 40 * 0.02 * counts().abs().sum(), 40);
}

TEST(PulseRounder, only_a_carry_that_moves_is_read_and_written) {
  Column column(6);
  static_cast<void>(column.pulses_after(10, 0));
  static_cast<void>(column.pulses_after(5, 1.0 / 32));
  EXPECT_EQ(column.traffic().list_reads, 15 * 30);
  EXPECT_EQ(column.traffic().carry_updates, 5 * 30);
}

}  // namespace
}  // namespace neuristor
