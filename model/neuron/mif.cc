#include "model/neuron/mif.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"

namespace neuristor {
namespace {

// One float exponential serves all four sigmoids, so their thresholds must fit in its range.
constexpr double kWidestThresholdSpan = 100;  // In units of k_th.

double sigmoid(double z) { return 1 / (1 + std::exp(-z)); }

MifState settled_at(const MifStep& step, double v_mV) {
  MifState state{.v_mV = v_mV};
  for (const int k : {0, 1}) {
    const double on = sigmoid((v_mV - step.on_mV[k]) / step.k_th_mV);
    const double off = sigmoid((step.off_mV[k] - v_mV) / step.k_th_mV);
    state.x[k] = on / (on + off);
  }
  return state;
}

// With no input, the current out of the membrane changes sign between the two sources.
MifState find_rest(const MifStep& step) {
  double low_mV = std::ranges::min(step.e_mV);
  double high_mV = std::ranges::max(step.e_mV);
  for (int halving = 0; halving < 64; ++halving) {
    const MifState middle = settled_at(step, (low_mV + high_mV) / 2);
    const double outflow = ((middle.x[0] + step.g_off) * (middle.v_mV - step.e_mV[0])) +
                           ((middle.x[1] + step.g_off) * (middle.v_mV - step.e_mV[1]));
    (outflow > 0 ? high_mV : low_mV) = middle.v_mV;
  }
  return settled_at(step, low_mV);
}

void check_stability(const MifSettings& settings, double step_us) {
  if (step_us > settings.tau_ms * 1e3) {
    throw Error(
        "unstable settings: simulation.step_us ({}) is longer than neuron.tau_ms ({} us), so the "
        "memristor states would leave 0 to 1",
        step_us, settings.tau_ms * 1e3);
  }
  // An explicit step needs dt * G / C < 2, and G reaches 2 / R_on.
  const double longest_us = settings.capacitance_pF * settings.r_on_ohm * 1e-6;
  if (settings.integrator == Integrator::kForwardEuler && step_us >= longest_us) {
    throw Error(
        "unstable settings: forward Euler needs simulation.step_us ({}) below "
        "neuron.capacitance_pF x neuron.r_on_ohm ({:g} us); shorten the step, or set "
        "neuron.integrator=implicit",
        step_us, longest_us);
  }
}

}  // namespace

double MifStep::lowest_threshold_mV() const {
  return std::min(std::ranges::min(on_mV), std::ranges::min(off_mV));
}

double MifStep::highest_threshold_mV() const {
  return std::max(std::ranges::max(on_mV), std::ranges::max(off_mV));
}

MifSettings varied(MifSettings settings, double step_us, Random& luck) {
  const LogNormal factor(settings.variation);
  for (double* value : {&settings.capacitance_pF, &settings.r_on_ohm, &settings.r_off_ohm,
                        &settings.v_on_mV, &settings.v_off_mV, &settings.tau_ms})
    *value *= factor(luck);
  settings.tau_ms = std::max(settings.tau_ms, std::nextafter(step_us / 1e3, INFINITY));
  return settings;
}

MifStep discretise(const MifSettings& settings, double step_us) {
  if (settings.r_on_ohm >= settings.r_off_ohm) {
    throw Error("neuron.r_on_ohm ({}) must be below neuron.r_off_ohm ({})", settings.r_on_ohm,
                settings.r_off_ohm);
  }
  check_stability(settings, step_us);

  const double g_off_mS = 1e3 / settings.r_off_ohm;
  const double g_span_mS = (1e3 / settings.r_on_ohm) - g_off_mS;
  MifStep step;
  step.rate = step_us / (settings.tau_ms * 1e3);
  step.k_th_mV = settings.k_th_mV;
  step.e_mV = {settings.e_rest_mV, settings.e_reset_mV};
  step.on_mV = {step.e_mV[0] + settings.v_on_mV, step.e_mV[1] + settings.v_on_mV};
  step.off_mV = {step.e_mV[0] + settings.v_off_mV, step.e_mV[1] + settings.v_off_mV};
  step.c = settings.capacitance_pF * 1e-3 / step_us / g_span_mS;
  step.g_off = g_off_mS / g_span_mS;
  step.mV_per_uA = 1 / g_span_mS;
  step.implicit = settings.integrator == Integrator::kImplicit;

  const double span_mV = step.highest_threshold_mV() - step.lowest_threshold_mV();
  if (span_mV > kWidestThresholdSpan * step.k_th_mV) {
    throw Error("neuron.k_th_mV is {}, expected at least {:g} for thresholds {:g} mV apart",
                step.k_th_mV, span_mV / kWidestThresholdSpan, span_mV);
  }
  step.rest = find_rest(step);
  return step;
}

}  // namespace neuristor
