#include "model/backend/fixed/threshold_neurons.h"

#include <algorithm>

namespace neuristor {

void FixedThresholdNeurons::reset() {
  traces_.reset();
  r_.fill(0);
}

void FixedThresholdNeurons::step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) {
  const WordLengths& formats = traces_.formats;
  saturate_row(inputs, formats.v_bits(), ranges[Signal::kInput]);
  std::ranges::transform(inputs.words(), r_.words(), u_.data(), std::minus());
  saturate_row(u_, formats.v_bits(), ranges[Signal::kV]);

  const Word weight = saturate(constants_.spike_weight, formats.current_bits());
  for (int neuron = 0; neuron < u_.size(); ++neuron) {
    const Word spike = u_.data()[neuron] > 0 ? 1 : 0;
    const Word r = r_[neuron];
    r_.data()[neuron] = static_cast<double>(
        r - round_shift(r * constants_.refractory_leak, formats.coefficient_bits) +
        (spike * constants_.refractory_step));
    spikes_.data()[neuron] = static_cast<double>(spike * weight);
  }
  saturate_row(r_, formats.v_bits(), ranges[Signal::kX1]);
  traces_.step(spikes_, next_ranges);
}

void FixedThresholdNeurons::restore(int neuron, const FixedState& state) {
  traces_.a.set(neuron, state.a);
  traces_.current.set(neuron, state.current);
  r_.set(neuron, state.v);
}

FixedState FixedThresholdNeurons::state(int neuron) const {
  return {
      .a = traces_.a[neuron], .current = traces_.current[neuron], .v = r_[neuron], .u = u_[neuron]};
}

}  // namespace neuristor
