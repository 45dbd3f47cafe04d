// The "adaptive" neuron at the fixed level.
#include "model/backend/fixed/leaky_neurons.h"

namespace neuristor {
namespace {

void step_adaptive(FixedState& state, Word drive, const LeakyRegisters& registers,
                   SignalRanges& ranges) {
  const WordLengths& formats = registers.formats;
  const auto [leak, jump] = registers.custom;
  Word& adaptation = state.custom;
  state.current = saturate(state.current - adaptation, formats.current_bits());
  step_leaky_neuron(state, drive, registers, ranges);

  adaptation -= round_shift(adaptation * leak, formats.coefficient_bits);
  if ((registers.own.mode & LeakyConstants::kSpikes) == 0 || state.v == 0) return;
  adaptation += (jump << formats.current_frac_bits) >> formats.coefficient_bits;
  adaptation = saturate(adaptation, formats.current_bits());
}

const FixedStepRegistration kAdaptiveStep("adaptive", step_adaptive);

}  // namespace
}  // namespace neuristor
