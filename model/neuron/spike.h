// The spike of a neuron with a threshold, and the slope that stands in for its derivative.
#pragma once

#include <cmath>

namespace neuristor {

// The output in the step of a spike. In other steps it is 0.
inline constexpr float kSpike_mV = 100;

// The slope of the fast sigmoid u / (1 + |u|), for u = distance / width. It is 1 at the threshold.
[[nodiscard]] inline float surrogate_slope(float distance_mV, float width_mV) {
  const float falloff = 1 + (std::abs(distance_mV) / width_mV);
  return 1 / (falloff * falloff);
}

}  // namespace neuristor
