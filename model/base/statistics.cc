#include "model/base/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace neuristor {
namespace {

// P(|t| < sqrt(freedom) tan(angle)), by the finite series for whole degrees of freedom.
double central_probability(double angle, int freedom) {
  const bool is_odd = freedom % 2 == 1;
  double term = is_odd ? std::cos(angle) : 1;
  double sum = 0;
  for (int power = is_odd ? 1 : 0; power <= freedom - 2; power += 2) {
    sum += term;
    term *= std::cos(angle) * std::cos(angle) * (power + 1) / (power + 2);
  }
  return is_odd ? (angle + (std::sin(angle) * sum)) * 2 / std::numbers::pi : std::sin(angle) * sum;
}

double student_95(int freedom) {
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = (low + high) / 2;
    (central_probability(middle, freedom) < 0.95 ? low : high) = middle;
  }
  return std::sqrt(freedom) * std::tan(low);
}

}  // namespace

Estimate estimate_mean(std::span<const double> values) {
  const auto count = static_cast<int>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double deviation = std::sqrt(squares / (count - 1));
  const double margin = student_95(count - 1) * deviation / std::sqrt(count);
  return {mean, deviation, mean - margin, mean + margin};
}

Estimate estimate_proportion(double proportion, int trials) {
  constexpr double kNormal95 = 1.959963984540054;
  const double weight = kNormal95 * kNormal95 / trials;
  const double centre = (proportion + (weight / 2)) / (1 + weight);
  const double margin =
      std::sqrt((weight * proportion * (1 - proportion)) + (weight * weight / 4)) / (1 + weight);
  return {proportion, 0, centre - margin, centre + margin};
}

}  // namespace neuristor
