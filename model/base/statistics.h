// Means with their 95% confidence intervals.
#pragma once

#include <span>

namespace neuristor {

struct Estimate {
  double mean = 0;
  double deviation = 0;  // Of the values; 0 for a proportion.
  double low = 0;
  double high = 0;
};

// Student's interval. It needs at least two values.
[[nodiscard]] Estimate estimate_mean(std::span<const double> values);

// Wilson's interval.
[[nodiscard]] Estimate estimate_proportion(double proportion, int trials);

}  // namespace neuristor
