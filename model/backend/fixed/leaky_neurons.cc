#include "model/backend/fixed/leaky_neurons.h"

#include <algorithm>

namespace neuristor {

void step_leaky_neuron(FixedState& state, Word drive, const LeakyRegisters& registers,
                       SignalRanges& ranges) {
  const WordLengths& formats = registers.formats;
  const LeakyConstants& constants = registers.own;
  const auto narrow = [&](Signal signal, Word wanted) {
    return ranges[signal].narrow(wanted, formats.current_bits());
  };
  const auto times = [&](Word value, Word fraction) {
    return round_shift(value * fraction, formats.coefficient_bits);
  };
  // The core has one clamp bit for both of these, so they count as one saturation.
  const Word held = narrow(Signal::kInput, drive);
  const Word sum = held + constants.bias + state.rise;
  const Word input =
      held == drive ? narrow(Signal::kInput, sum) : saturate(sum, formats.current_bits());
  state.rise = times(input, constants.rise_kept);

  const Word current = narrow(Signal::kA, state.a + input);
  Word& membrane = state.current;
  membrane = narrow(Signal::kCurrent, membrane + times(current, constants.filter.gain) -
                                          times(membrane, constants.filter.current_leak));
  state.a = current - times(current, constants.filter.a_leak);

  if ((constants.mode & LeakyConstants::kSpikes) == 0) {
    state.u = state.v = (membrane * power_of_2(formats.v_bits())) >> formats.current_bits();
    return;
  }
  state.u = state.v = membrane > constants.threshold ? 1 : 0;
  if (state.v == 0) return;
  const bool adds = (constants.mode & LeakyConstants::kAddsReset) != 0;
  membrane = narrow(Signal::kV, constants.reset + (adds ? membrane : 0));
}

FixedLeakyNeurons::FixedLeakyNeurons(const WordLengths& formats, const CoreNeurons& core,
                                     std::span<const LeakyConstants> constants)
    : formats_(formats),
      shared_(core.neuron),
      constants_(constants),
      step_neuron_(core.kind == NeuronKind::kCustom ? FixedStepRegistration::find(core.custom_model)
                                                    : step_leaky_neuron),
      states_(constants.size()),
      outputs_(static_cast<int>(constants.size())) {}

void FixedLeakyNeurons::reset() { std::ranges::fill(states_, FixedState{}); }

void FixedLeakyNeurons::step(WordRow& inputs, SignalRanges& ranges, SignalRanges& /*next_ranges*/) {
  for (int neuron = 0; FixedState& state : states_) {
    step_neuron_(state, static_cast<Word>(inputs.data()[neuron]),
                 {formats_, constants_[neuron], {shared_.synapse_leak, shared_.synapse_gain}},
                 ranges);
    outputs_.data()[neuron++] = static_cast<double>(state.v);
  }
}

}  // namespace neuristor
