// These are plain loops, which the compiler vectorises once for each instruction set.
#include "model/backend/spiking/neuron_sweeps.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/spiking/neuron_sweeps.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

// Subnormal numbers are very slow.
HWY_INLINE void clear_if_spent(double& a, double& value, double least) {
  const bool is_spent = std::abs(a) + std::abs(value) < least;
  a = is_spent ? 0 : a;
  value = is_spent ? 0 : value;
}

// An alpha synapse has yet to deliver the charge tau (a + I). The mean current follows from how
// that falls, so none is lost even in a step that is longer than tau.
void sweep_currents(AlphaStep alpha, double tau_steps, AlphaStates states, std::span<float> uA) {
  constexpr double kSpent_uA = 1e-12;
  for (std::size_t neuron = 0; neuron < uA.size(); ++neuron) {
    double a = states.a[neuron] + uA[neuron];
    double current = states.value[neuron];
    clear_if_spent(a, current, kSpent_uA);
    const double before = a + current;
    alpha.advance(a, current);
    uA[neuron] = static_cast<float>(tau_steps * (before - a - current));
    states.a[neuron] = a;
    states.value[neuron] = current;
  }
}

void sweep_traces(AlphaStep alpha, AlphaStates states, std::span<float> traces) {
  constexpr double kSpent = 1e-30;
  for (std::size_t neuron = 0; neuron < traces.size(); ++neuron) {
    double a = states.a[neuron];
    double trace = states.value[neuron];
    clear_if_spent(a, trace, kSpent);
    alpha.advance(a, trace);
    traces[neuron] = static_cast<float>(trace);
    states.a[neuron] = a;
    states.value[neuron] = trace;
  }
}

void sweep_peaks(std::span<const float> v_mV, int step, float* peak_mV, int* peak_steps) {
  for (std::size_t neuron = 0; neuron < v_mV.size(); ++neuron) {
    const float now_mV = v_mV[neuron];
    const float highest_mV = peak_mV[neuron];
    const int peak_step = peak_steps[neuron];
    peak_steps[neuron] = now_mV > highest_mV ? step : peak_step;
    peak_mV[neuron] = now_mV > highest_mV ? now_mV : highest_mV;
  }
}

bool sweep_levels(std::span<const float> v_mV, float level_mV, int step, const int* ready_steps) {
  int count = 0;
  for (std::size_t neuron = 0; neuron < v_mV.size(); ++neuron) {
    count += can_spike(v_mV[neuron], level_mV, step, ready_steps[neuron]) ? 1 : 0;
  }
  return count > 0;
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(sweep_currents);
HWY_EXPORT(sweep_traces);
HWY_EXPORT(sweep_peaks);
HWY_EXPORT(sweep_levels);

void step_alpha_currents(const AlphaStep& alpha, double tau_steps, AlphaStates states,
                         std::span<float> uA) {
  HWY_DYNAMIC_DISPATCH(sweep_currents)(alpha, tau_steps, states, uA);
}

void step_alpha_traces(const AlphaStep& alpha, AlphaStates states, std::span<float> traces) {
  HWY_DYNAMIC_DISPATCH(sweep_traces)(alpha, states, traces);
}

void follow_peaks(std::span<const float> v_mV, int step, float* peak_mV, int* peak_steps) {
  HWY_DYNAMIC_DISPATCH(sweep_peaks)(v_mV, step, peak_mV, peak_steps);
}

bool can_any_spike(std::span<const float> v_mV, float level_mV, int step, const int* ready_steps) {
  return HWY_DYNAMIC_DISPATCH(sweep_levels)(v_mV, level_mV, step, ready_steps);
}

}  // namespace neuristor
#endif
