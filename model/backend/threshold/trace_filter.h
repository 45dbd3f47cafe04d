// The two filters that turn an input's spikes into its traces Q and P.
#pragma once

#include <span>

namespace neuristor {

// A decaying value stops here, since subnormal numbers are very slow.
inline constexpr float kClearOfSubnormals = 1e-20F;

// One value of each for every input.
struct InputTraces {
  float* p;
  float* q;
  std::span<float> crossed;  // 1 if the last step took P above the floor, and -1 if below.
};

// With a leak of a, a step takes P to P + a (Q - P), and then Q to `q_kept` Q.
struct TraceFilter {
  float p_leak = 0;
  float q_kept = 0;

  void advance(InputTraces traces, float floor) const;
};

}  // namespace neuristor
