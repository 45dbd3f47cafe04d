#include "model/crossbar/pulse_response.h"

#include <cmath>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// From 10 to 100 uS.
TileSettings stepped_cells(const char* model, double asymmetry) {
  TileSettings settings;
  settings.device = {.model = model, .pulse_steps = 20, .asymmetry = asymmetry};
  return settings;
}

TEST(PulseResponse, soft_bounds_balance_where_the_closed_form_says) {
  const double up = -std::expm1(-1.3 / 20);
  const double down = -std::expm1(-0.7 / 20);
  const double part = up / (up + down);
  const TileSettings settings = stepped_cells("soft_bounds", 0.3);
  EXPECT_NEAR(symmetry_point_uS(settings), 10 + (90 * part), 0.25);
  EXPECT_NEAR(pulses_in_range(settings), 1 / (2 * down * part), 0.05);
}

TEST(PulseResponse, a_cell_that_is_as_lopsided_everywhere_starts_in_the_middle) {
  EXPECT_EQ(symmetry_point_uS(stepped_cells("linear", 0.3)), 55);
  EXPECT_NEAR(pulses_in_range(stepped_cells("linear", 0.3)), 10, 1e-9);
}

TEST(PulseResponse, a_centred_pair_keeps_its_difference_and_stays_in_the_range) {
  const TileSettings settings{.centre_uS = 70};
  const auto expect_pair = [&](double difference_uS, double plus_uS, double minus_uS) {
    EXPECT_DOUBLE_EQ(settings.pair_for(difference_uS).plus_uS, plus_uS);
    EXPECT_DOUBLE_EQ(settings.pair_for(difference_uS).minus_uS, minus_uS);
  };
  expect_pair(0, 70, 70);
  expect_pair(-20, 60, 80);
  expect_pair(80, 100, 20);
  expect_pair(500, 100, 10);
}

}  // namespace
}  // namespace neuristor
