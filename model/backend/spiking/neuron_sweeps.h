// What a step does for every neuron, spike or no spike. Every instruction set gives the same bits.
#pragma once

#include <span>

#include "model/neuron/alpha_synapse.h"

namespace neuristor {

// The two states of each neuron's alpha function: `a` jumps with a spike, and `value` follows it.
struct AlphaStates {
  double* a;
  double* value;
};

// `uA` holds the weights that have arrived, and gets the mean current of the step.
void step_alpha_currents(const AlphaStep& alpha, double tau_steps, AlphaStates states,
                         std::span<float> uA);

// `traces` gets the values at the end of the step.
void step_alpha_traces(const AlphaStep& alpha, AlphaStates states, std::span<float> traces);

// Keeps each neuron's highest voltage, and the first step in which it had it.
void follow_peaks(std::span<const float> v_mV, int step, float* peak_mV, int* peak_steps);

// A neuron's refractory time ends in its ready step.
[[nodiscard]] inline bool can_spike(float v_mV, float level_mV, int step, int ready_step) {
  return v_mV > level_mV && step >= ready_step;
}
[[nodiscard]] bool can_any_spike(std::span<const float> v_mV, float level_mV, int step,
                                 const int* ready_steps);

}  // namespace neuristor
