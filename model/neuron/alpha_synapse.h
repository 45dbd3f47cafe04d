// The alpha synapse: tau dI/dt = a - I and tau da/dt = -a, with a += w at each input spike.
#pragma once

#include <vector>

namespace neuristor {

// The equations are linear, so this step is exact, however long it is:
//
//   a += w;   I += gain * a - leak * I;   a -= leak * a
struct AlphaStep {
  double leak = 0;
  double gain = 0;

  AlphaStep(double tau_ms, double step_us);

  // For numbers, or for arrays of them.
  template <typename Value>
  void advance(Value& a, Value& current) const {
    current += (gain * a) - (leak * current);
    a -= leak * a;
  }
};

// I at the end of each step, for w = 1 at the start of step 0 and of every period after it.
[[nodiscard]] std::vector<double> alpha_response(const AlphaStep& step, int steps,
                                                 int period_steps);

}  // namespace neuristor
