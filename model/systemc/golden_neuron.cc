#include "neuristor/systemc/golden_neuron.h"

#include <bit>
#include <cstdint>

namespace neuristor {

GoldenNeuron::Result GoldenNeuron::step(const FixedState& old, Word input, bool direct) const {
  Result result;
  FixedState& next = result.state;
  const auto narrow = [&](Signal signal, Word wanted, int bits) {
    const Word kept = saturate(wanted, bits);
    if (kept != wanted) result.clamped |= power_of_2(static_cast<int>(signal));
    return kept;
  };
  const auto times = [&](Word value, Word coefficient) {
    return round_shift(value * coefficient, formats_.coefficient_bits);
  };

  const int current_bits = formats_.current_bits();
  input = narrow(Signal::kInput, input, current_bits);
  if (direct) {
    next.current = input;
  } else {
    const Word a = narrow(Signal::kA, old.a + input, current_bits);
    const Word change =
        times(a, constants_.synapse_gain) - times(old.current, constants_.synapse_leak);
    next.current = narrow(Signal::kCurrent, old.current + change, current_bits);
    next.a = a - times(a, constants_.synapse_leak);
  }

  const NeuronTables::Switching& switching = tables_.switching_at(old.v);
  Word outflow = 0;
  Word divisor = constants_.c;
  for (int k = 0; k < 2; ++k) {
    const Word drive = round_shift(
        (Word{switching.on[k]} << formats_.x_frac_bits) - (old.x[k] * switching.on_and_off[k]),
        formats_.sigmoid_bits);
    // x cannot go below 0, so a signed word with one more bit clamps it just below 1.
    next.x[k] = narrow(k == 0 ? Signal::kX1 : Signal::kX2, old.x[k] + times(drive, constants_.rate),
                       formats_.x_frac_bits + 1);
    const Word g = next.x[k] + constants_.g_off;
    outflow += g * (old.v - constants_.e[k]);
    divisor += g * constants_.implicit;
  }

  const Word net = next.current - round_shift(outflow, formats_.outflow_shift());
  next.v = narrow(Signal::kV, old.v + divide(net, divisor), formats_.v_bits());
  return result;
}

Word GoldenNeuron::divide(Word current, Word conductance) const {
  const int bits = formats_.reciprocal_bits;
  const int exponent = 63 - std::countl_zero(static_cast<std::uint64_t>(conductance | 1));
  const auto mantissa =
      static_cast<Word>(tables_.reciprocals[low_bits((conductance << bits) >> exponent, bits)]);
  const int shift = exponent + bits - formats_.outflow_shift();
  return shift >= 0 ? round_shift(current * mantissa, shift)
                    : current * mantissa * power_of_2(-shift);
}

}  // namespace neuristor
