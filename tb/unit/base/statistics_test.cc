#include "model/base/statistics.h"

#include <cmath>
#include <vector>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// Half of the values are 1 and half -1, with one 0 if the count is odd. The quantiles are
// tabulated.
TEST(Statistics, the_interval_of_a_mean_uses_students_quantiles) {
  for (const auto& [count, quantile] :
       {std::pair(2, 12.7062), {3, 4.3027}, {4, 3.1824}, {11, 2.2281}, {100, 1.9842}}) {
    std::vector<double> values(count, 0);
    for (int i = 0; i < count / 2 * 2; ++i) values[i] = i % 2 == 0 ? 1 : -1;
    const Estimate estimate = estimate_mean(values);
    EXPECT_NEAR(estimate.high * std::sqrt(count) / estimate.deviation, quantile, 1e-4);
  }
}

TEST(Statistics, wilsons_interval_for_eight_of_ten) {
  EXPECT_NEAR(estimate_proportion(0.8, 10).low, 0.4902, 1e-4);
  EXPECT_NEAR(estimate_proportion(0.8, 10).high, 0.9433, 1e-4);
}

}  // namespace
}  // namespace neuristor
