// Tells the noise of reads from that of writes. A write's noise stays in the cell, and a read's
// does not.
#pragma once

#include <span>
#include <vector>

namespace neuristor {

// The readings of equal pulses, as a level with a slope that changes slowly. Each variance is a
// part of that of a measured step, to which the read noise counts twice.
struct TrendNoise {
  double write_share = 1;
  double slope_share = 0;
};

// The likeliest for these runs, which have at least three readings each.
[[nodiscard]] TrendNoise trend_noise_of(std::span<const std::span<const double>> runs);

// The levels, by Kalman's filter and Rauch's smoother.
[[nodiscard]] std::vector<double> smoothed(std::span<const double> reads, TrendNoise noise);

}  // namespace neuristor
