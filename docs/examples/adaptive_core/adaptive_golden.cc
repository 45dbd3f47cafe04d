// The "adaptive" neuron in the golden model.
#include "model/golden/golden_neuron.h"

namespace neuristor {
namespace {

NeuronUpdate update_adaptive(const FixedState& old, Word drive, const LeakyRegisters& registers) {
  const WordLengths& formats = registers.formats;
  const int bits = formats.current_bits();
  FixedState lowered = old;
  lowered.current = saturate(old.current - old.custom, bits);
  NeuronUpdate result = step_leaky(lowered, drive, registers);

  const Word lost = round_shift(old.custom * registers.custom[0], formats.coefficient_bits);
  const Word jump = registers.custom[1] * power_of_2(formats.current_frac_bits) /
                    power_of_2(formats.coefficient_bits);
  result.state.custom = saturate(old.custom - lost + (result.spikes ? jump : 0), bits);
  return result;
}

const GoldenStepRegistration kAdaptiveUpdate("adaptive", update_adaptive);

}  // namespace
}  // namespace neuristor
