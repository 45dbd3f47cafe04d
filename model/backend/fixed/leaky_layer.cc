#include "model/backend/fixed/leaky_layer.h"

#include <algorithm>

namespace neuristor {

LeakyLayer::LeakyLayer(const WordLengths& formats, std::span<const LeakyConstants> constants)
    : formats_(formats),
      constants_(constants),
      states_(constants.size()),
      outputs_(static_cast<int>(constants.size())) {}

void LeakyLayer::reset() { std::ranges::fill(states_, FixedState{}); }

void LeakyLayer::step_through_synapse(WordRow& inputs, SignalRanges& ranges) {
  for (int neuron = 0; FixedState& state : states_) {
    step_neuron(state, static_cast<Word>(inputs.data()[neuron]), constants_[neuron], ranges);
    outputs_.data()[neuron++] = static_cast<double>(state.v);
  }
}

void LeakyLayer::step_neuron(FixedState& state, Word drive, const LeakyConstants& constants,
                             SignalRanges& ranges) const {
  const auto narrow = [&](Signal signal, Word wanted) {
    return ranges[signal].narrow(wanted, formats_.current_bits());
  };
  const auto times = [&](Word value, Word fraction) {
    return round_shift(value * fraction, formats_.coefficient_bits);
  };
  // The core has one clamp bit for both of these, so they count as one saturation.
  const Word held = narrow(Signal::kInput, drive);
  const Word sum = held + constants.bias + state.rise;
  const Word input =
      held == drive ? narrow(Signal::kInput, sum) : saturate(sum, formats_.current_bits());
  state.rise = times(input, constants.rise_kept);
  const Word current = narrow(Signal::kA, state.a + input);
  Word& membrane = state.current;
  membrane = narrow(Signal::kCurrent, membrane + times(current, constants.filter.gain) -
                                          times(membrane, constants.filter.current_leak));
  state.a = current - times(current, constants.filter.a_leak);
  if ((constants.mode & LeakyConstants::kSpikes) == 0) {
    state.v = (membrane * power_of_2(formats_.v_bits())) >> formats_.current_bits();
    return;
  }
  state.v = membrane > constants.threshold ? 1 : 0;
  if (state.v == 0) return;
  const bool adds = (constants.mode & LeakyConstants::kAddsReset) != 0;
  membrane = narrow(Signal::kV, constants.reset + (adds ? membrane : 0));
}

}  // namespace neuristor
