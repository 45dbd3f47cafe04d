#include "model/neuron/alpha_synapse.h"

#include <cmath>

namespace neuristor {

AlphaStep::AlphaStep(double tau_ms, double step_us) {
  const double step_over_tau = step_us / (tau_ms * 1e3);
  leak = -std::expm1(-step_over_tau);
  gain = step_over_tau * std::exp(-step_over_tau);
}

std::vector<double> alpha_response(const AlphaStep& step, int steps, int period_steps) {
  std::vector<double> response(steps);
  double a = 0;
  double current = 0;
  for (int index = 0; index < steps; ++index) {
    if (index % period_steps == 0) a += 1;
    step.advance(a, current);
    response[index] = current;
  }
  return response;
}

}  // namespace neuristor
