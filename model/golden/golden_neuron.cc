#include "model/golden/golden_neuron.h"

#include <bit>
#include <cstdint>

namespace neuristor {
namespace {

Word narrow(NeuronUpdate& result, Signal signal, Word wanted, int bits) {
  const Word kept = saturate(wanted, bits);
  if (kept != wanted) result.clamped |= power_of_2(static_cast<int>(signal));
  return kept;
}

Word times(const WordLengths& formats, Word value, Word coefficient) {
  return round_shift(value * coefficient, formats.coefficient_bits);
}

void filter(NeuronUpdate& result, const FixedState& old, Word weight,
            const SynapseConstants& constants, const WordLengths& formats) {
  const Word a = narrow(result, Signal::kA, old.a + weight, formats.current_bits());
  const Word change =
      times(formats, a, constants.gain) - times(formats, old.current, constants.current_leak);
  result.state.current =
      narrow(result, Signal::kCurrent, old.current + change, formats.current_bits());
  result.state.a = a - times(formats, a, constants.a_leak);
}

}  // namespace

NeuronUpdate GoldenMif::step(const FixedState& old, Word input, bool direct) const {
  NeuronUpdate result;
  input = narrow(result, Signal::kInput, input, formats_.current_bits());
  if (direct) {
    result.state.current = input;
  } else {
    filter(result, old, input,
           {constants_.synapse_leak, constants_.synapse_gain, constants_.synapse_leak}, formats_);
  }

  return step_membrane(old, result);
}

NeuronUpdate GoldenMif::step(const FixedState& old, Word input, const LeakyConstants& own) const {
  NeuronUpdate result;
  input = narrow(result, Signal::kInput, input, formats_.current_bits());
  input = narrow(result, Signal::kInput, input + own.bias, formats_.current_bits());
  filter(result, old, input, own.filter, formats_);
  return step_membrane(old, result);
}

NeuronUpdate GoldenMif::step_membrane(const FixedState& old, NeuronUpdate result) const {
  FixedState& next = result.state;
  const NeuronTables::Switching& switching = tables_.switching_at(old.v);
  Word outflow = 0;
  Word divisor = constants_.c;
  for (int k = 0; k < 2; ++k) {
    const Word drive = round_shift(
        (Word{switching.on[k]} << formats_.x_frac_bits) - (old.x[k] * switching.on_and_off[k]),
        formats_.sigmoid_bits);
    // x cannot go below 0, so a signed word with one more bit clamps it just below 1.
    next.x[k] =
        narrow(result, k == 0 ? Signal::kX1 : Signal::kX2,
               old.x[k] + times(formats_, drive, constants_.rate), formats_.x_frac_bits + 1);
    const Word g = next.x[k] + constants_.g_off;
    outflow += g * (old.v - constants_.e[k]);
    divisor += g * constants_.implicit;
  }

  const Word net = next.current - round_shift(outflow, formats_.outflow_shift());
  result.state.u = next.v =
      narrow(result, Signal::kV, old.v + divide(net, divisor), formats_.v_bits());
  return result;
}

Word GoldenMif::divide(Word current, Word conductance) const {
  const int bits = formats_.reciprocal_bits;
  const int exponent = 63 - std::countl_zero(static_cast<std::uint64_t>(conductance | 1));
  const auto mantissa =
      static_cast<Word>(tables_.reciprocals[low_bits((conductance << bits) >> exponent, bits)]);
  const int shift = exponent + bits - formats_.outflow_shift();
  return shift >= 0 ? round_shift(current * mantissa, shift)
                    : current * mantissa * power_of_2(-shift);
}

NeuronUpdate GoldenThreshold::step(const FixedState& old, Word drive) const {
  NeuronUpdate membrane;
  drive = narrow(membrane, Signal::kInput, drive, formats.v_bits());
  const Word u = narrow(membrane, Signal::kV, drive - old.v, formats.v_bits());
  const Word spike = u > 0 ? 1 : 0;
  const Word r = old.v - times(formats, old.v, constants.refractory_leak) +
                 (spike * constants.refractory_step);

  NeuronUpdate result = step_traces(old, spike * constants.spike_weight);
  result.state.v = narrow(result, Signal::kX1, r, formats.v_bits());
  result.state.u = u;
  result.spikes = spike != 0;
  result.clamped |= membrane.clamped;
  return result;
}

NeuronUpdate GoldenThreshold::step_traces(const FixedState& old, Word weight) const {
  NeuronUpdate result;
  filter(result, old, saturate(weight, formats.current_bits()),
         {synapse.synapse_leak, synapse.synapse_gain, constants.trace_leak}, formats);
  return result;
}

NeuronUpdate step_leaky(const FixedState& old, Word drive, const LeakyRegisters& registers) {
  const WordLengths& formats = registers.formats;
  const LeakyConstants& constants = registers.own;
  const int bits = formats.current_bits();
  NeuronUpdate result;
  drive = narrow(result, Signal::kInput, drive, bits);
  const Word weight = narrow(result, Signal::kInput, drive + constants.bias + old.rise, bits);
  filter(result, old, weight, constants.filter, formats);
  result.state.rise = times(formats, weight, constants.rise_kept);
  Word& membrane = result.state.current;
  const bool may_spike = (constants.mode & LeakyConstants::kSpikes) != 0;
  result.spikes = may_spike && membrane > constants.threshold;
  result.state.u = result.state.v =
      may_spike ? Word{result.spikes} : (membrane * power_of_2(formats.v_bits())) >> bits;
  if (result.spikes) {
    const Word kept = (constants.mode & LeakyConstants::kAddsReset) != 0 ? membrane : 0;
    membrane = narrow(result, Signal::kV, kept + constants.reset, bits);
  }
  return result;
}

}  // namespace neuristor
