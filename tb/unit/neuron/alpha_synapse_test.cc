#include "model/neuron/alpha_synapse.h"

#include <cmath>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(AlphaSynapse, steps_of_any_length_land_on_the_closed_form) {
  for (const double step_us : {1.0, 10.0, 2000.0}) {
    const std::vector<double> response = alpha_response({0.64, step_us}, 100, 60);
    const auto alpha = [&](int steps) {
      const double age = std::max(steps, 0) * step_us / 640;
      return age * std::exp(-age);
    };
    for (int step = 0; step < 100; ++step) {
      EXPECT_NEAR(response[step], alpha(step + 1) + alpha(step + 1 - 60), 1e-12);
    }
  }
}

}  // namespace
}  // namespace neuristor
