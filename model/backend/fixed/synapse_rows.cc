#include "model/backend/fixed/synapse_rows.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/fixed/synapse_rows.cc"
#include <hwy/foreach_target.h>

#include "model/backend/fixed/word_vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

void step_synapses(SynapseRows& rows, const WordRow& weights, SignalRanges& ranges) {
  const WordLengths& formats = rows.formats;
  const Words a_leak = over_power_of_2(rows.constants.a_leak, formats.coefficient_bits);
  const Words gain = over_power_of_2(rows.constants.gain, formats.coefficient_bits);
  const Words leak = over_power_of_2(rows.constants.current_leak, formats.coefficient_bits);
  const int size = weights.size();
  const double* weight = weights.data();
  double* a = rows.a.data();
  double* current = rows.current.data();
  for (int i = 0; i < size; i += word_lanes()) store(load(a, i) + load(weight, i), a, i);
  saturate_row(rows.a, formats.current_bits(), ranges[Signal::kA]);
  for (int i = 0; i < size; i += word_lanes()) {
    const Words old_a = load(a, i);
    const Words old_current = load(current, i);
    store(old_current + rounded_product(old_a, gain) - rounded_product(old_current, leak), current,
          i);
    store(old_a - rounded_product(old_a, a_leak), a, i);
  }
  saturate_row(rows.current, formats.current_bits(), ranges[Signal::kCurrent]);
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(step_synapses);

void SynapseRows::step(const WordRow& weights, SignalRanges& ranges) {
  HWY_DYNAMIC_DISPATCH(step_synapses)(*this, weights, ranges);
}

}  // namespace neuristor
#endif
