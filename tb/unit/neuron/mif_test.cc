#include "model/neuron/mif.h"

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// The state that a stiff solver settles in with no input.
TEST(Mif, rest_is_the_equilibrium_of_the_circuit) {
  const MifState rest = discretise({}, 10).rest;
  EXPECT_NEAR(rest.v_mV, 18.3144, 1e-4);
  EXPECT_NEAR(rest.x[0], 0.0075232, 1e-7);
  EXPECT_NEAR(rest.x[1], 8.586e-5, 1e-8);
}

TEST(Mif, forward_euler_is_refused_from_a_step_of_r_on_times_c) {
  const MifSettings euler{.integrator = Integrator::kForwardEuler};
  EXPECT_THAT([&] { return discretise(euler, 10); }, fails_with("unstable"));
  EXPECT_THAT([&] { return discretise(euler, 0.101); }, fails_with("(0.1 us)"));
  EXPECT_FALSE(discretise(euler, 0.099).implicit);
}

TEST(Mif, circuits_that_make_no_sense_are_refused) {
  EXPECT_THAT([] { return discretise({}, 1001); }, fails_with("unstable"));
  EXPECT_THAT([] { return discretise({.r_on_ohm = 1e6}, 10); }, fails_with("neuron.r_on_ohm"));
  EXPECT_THAT([] { return discretise({.k_th_mV = 1}, 10); }, fails_with("at least 1.55"));
}

}  // namespace
}  // namespace neuristor
