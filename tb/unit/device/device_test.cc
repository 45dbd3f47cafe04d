#include "model/device/device.h"

#include <cmath>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

constexpr ConductanceRange kRange{10, 110};

TEST(Device, levels_are_evenly_spaced_over_the_range) {
  const auto device = make_device({.model = "levels", .levels = 5}, kRange);
  EXPECT_DOUBLE_EQ(device->nearest_state_uS(22), 10);
  EXPECT_DOUBLE_EQ(device->nearest_state_uS(23), 35);
  EXPECT_DOUBLE_EQ(device->nearest_state_uS(109), 110);
}

TEST(Device, linear_steps_are_asymmetric_and_stop_at_the_bounds) {
  const auto device = make_device({.model = "linear", .asymmetry = 0.5}, kRange);
  EXPECT_NEAR(device->respond_uS(50, {-1.2, 1e-6, 4}), 56, 1e-9);
  EXPECT_NEAR(device->respond_uS(50, {1.2, 1e-6, 4}), 48, 1e-9);
  EXPECT_NEAR(device->respond_uS(50, {-1.2, 1e-6, 400}), 110, 1e-9);
  EXPECT_EQ(device->plan(50, 65).count, 10);
}

TEST(Device, soft_bounds_close_in_exponentially) {
  const auto device = make_device({.model = "soft_bounds"}, kRange);
  EXPECT_NEAR(device->respond_uS(10, {-1.2, 1e-6, 100}), 110 - (100 * std::exp(-1)), 1e-9);
  EXPECT_EQ(device->plan(10, 60).count, 69);  // 100 ln 2
  EXPECT_NEAR(device->respond_uS(50, {-0.6, 1e-6}) - 50, 0.6 * std::exp(-6), 1e-5);
}

TEST(Device, a_table_is_interpolated_and_its_nearest_burst_is_chosen) {
  const auto device = make_device(
      {.model = "table",
       .table = {-1, 1e-6, 10, 20, -1, 1e-6, 90, 92, -1, 2e-6, 10, 40, 1, 1e-6, 90, 85}},
      kRange);
  EXPECT_DOUBLE_EQ(device->respond_uS(50, {-1, 1e-6}), 56);
  EXPECT_EQ(device->plan(10, 39).seconds, 2e-6);
  EXPECT_EQ(device->plan(10, 36).count, 3);  // By 20 and 29 to 37.1.
  EXPECT_EQ(device->plan(50, 51).count, 0);
  EXPECT_THAT([] { return make_device({.model = "table"}, kRange); }, fails_with("rows of four"));
}

}  // namespace
}  // namespace neuristor
