#include "model/backend/fixed/mif_neurons.h"

#include <cstdint>

#include "model/backend/fixed/leaky_neurons.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/fixed/mif_neurons.cc"
#include <hwy/foreach_target.h>

#include "model/backend/fixed/word_vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

using detail::FixedRows;

HWY_INLINE Words whole(Word value) { return all(static_cast<double>(value)); }

// Scalar: one entry holds all four values, which makes this quicker than four vector gathers.
void look_up_sigmoids(FixedRows& rows) {
  const NeuronTables::Switching* at_zero = &rows.tables->switching_at(0);
  const double* v = rows.v.data();
  const std::array on{rows.on[0].data(), rows.on[1].data()};
  const std::array on_and_off{rows.on_and_off[0].data(), rows.on_and_off[1].data()};
  for (int i = 0, size = rows.v.size(); i < size; ++i) {
    const NeuronTables::Switching& entry = at_zero[static_cast<Word>(v[i])];
    on[0][i] = entry.on[0];
    on[1][i] = entry.on[1];
    on_and_off[0][i] = entry.on_and_off[0];
    on_and_off[1][i] = entry.on_and_off[1];
  }
}

void step_memristors(FixedRows& rows, int k, SignalRange& range) {
  const WordLengths& formats = rows.formats;
  const Words one = whole(power_of_2(formats.x_frac_bits));
  const Words per_sigmoid = over_power_of_2(1, formats.sigmoid_bits);
  const Words rate = over_power_of_2(rows.constants.rate, formats.coefficient_bits);
  const double* on = rows.on[k].data();
  const double* on_and_off = rows.on_and_off[k].data();
  double* x = rows.x[k].data();
  for (int i = 0, size = rows.v.size(); i < size; i += word_lanes()) {
    const Words old_x = load(x, i);
    const Words drive =
        rounded_product(hn::NegMulAdd(old_x, load(on_and_off, i), load(on, i) * one), per_sigmoid);
    store(old_x + rounded_product(drive, rate), x, i);
  }
  saturate_row(rows.x[k], formats.x_frac_bits + 1, range);
}

// A double is already normalised: its fraction field indexes the table, and its exponent field
// gives the shift. Returns the core's mantissa times 2^-exponent.
HWY_INLINE Words reciprocal(Words divisor, const double* table, int table_bits) {
  constexpr int kFractionBits = 52;
  constexpr std::int64_t kFraction = (std::int64_t{1} << kFractionBits) - 1;
  constexpr std::int64_t kTwiceBias = std::int64_t{2} * 1023 << kFractionBits;
  const hn::RebindToSigned<decltype(kWords)> integers;
  const hn::RebindToUnsigned<decltype(kWords)> naturals;
  const auto bits = hn::BitCast(integers, hn::Max(divisor, all(1)));
  const auto fraction = hn::And(bits, hn::Set(integers, kFraction));
  const auto index =
      hn::ShiftRightSame(hn::BitCast(naturals, fraction), kFractionBits - table_bits);
  const Words scale = hn::BitCast(kWords, hn::Set(integers, kTwiceBias) - (bits - fraction));
  return hn::GatherIndex(kWords, table, hn::BitCast(integers, index)) * scale;
}

void step_membranes(FixedRows& rows, SignalRange& range) {
  const WordLengths& formats = rows.formats;
  const NeuronConstants& constants = rows.constants;
  const Words g_off = whole(constants.g_off);
  const Words e1 = whole(constants.e[0]);
  const Words e2 = whole(constants.e[1]);
  const Words c = whole(constants.c);
  const Words implicit = whole(constants.implicit);
  const Words to_current = over_power_of_2(1, formats.outflow_shift());
  const int table_bits = formats.reciprocal_bits;
  const Words to_voltage = over_power_of_2(power_of_2(formats.outflow_shift()), table_bits);
  const double* table = rows.tables->reciprocals.data();
  const double* x1 = rows.x[0].data();
  const double* x2 = rows.x[1].data();
  const double* current = rows.synapses.current.data();
  double* v = rows.v.data();
  for (int i = 0, size = rows.v.size(); i < size; i += word_lanes()) {
    const Words old_v = load(v, i);
    const Words g1 = load(x1, i) + g_off;
    const Words g2 = load(x2, i) + g_off;
    const Words outflow = hn::MulAdd(g1, old_v - e1, g2 * (old_v - e2));
    const Words net = load(current, i) - rounded_product(outflow, to_current);
    const Words inverse = reciprocal(hn::MulAdd(implicit, g1 + g2, c), table, table_bits);
    store(old_v + rounded_product(net * to_voltage, inverse), v, i);
  }
  saturate_row(rows.v, formats.v_bits(), range);
}

void step_neurons(FixedRows& rows, SignalRanges& ranges) {
  look_up_sigmoids(rows);
  step_memristors(rows, 0, ranges[Signal::kX1]);
  step_memristors(rows, 1, ranges[Signal::kX2]);
  step_membranes(rows, ranges[Signal::kV]);
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(step_neurons);

FixedMifNeurons::FixedMifNeurons(const WordLengths& formats, const NeuronConstants& constants,
                                 const NeuronTables& tables, int neurons, bool has_shared_synapse,
                                 std::span<const LeakyConstants> own_synapses)
    : rows_{.formats = formats,
            .constants = constants,
            .tables = &tables,
            .synapses = {formats,
                         {constants.synapse_leak, constants.synapse_gain, constants.synapse_leak},
                         neurons},
            .v = WordRow(neurons),
            .x = {WordRow(neurons), WordRow(neurons)},
            .on = {WordRow(neurons), WordRow(neurons)},
            .on_and_off = {WordRow(neurons), WordRow(neurons)}},
      has_shared_synapse_(has_shared_synapse),
      own_synapses_(own_synapses),
      above_rest_(neurons) {
  reset();
}

void FixedMifNeurons::reset() {
  const FixedState& rest = rows_.constants.rest;
  rows_.synapses.reset();
  rows_.x[0].fill(rest.x[0]);
  rows_.x[1].fill(rest.x[1]);
  rows_.v.fill(rest.v);
}

void FixedMifNeurons::step(WordRow& inputs, SignalRanges& ranges, SignalRanges& /*next_ranges*/) {
  if (own_synapses_.empty()) {
    saturate_row(inputs, rows_.formats.current_bits(), ranges[Signal::kInput]);
    if (has_shared_synapse_) {
      rows_.synapses.step(inputs, ranges);
    } else {
      rows_.synapses.current = inputs;
    }
  } else {
    step_own_synapses(inputs, ranges);
  }
  HWY_DYNAMIC_DISPATCH(step_neurons)(rows_, ranges);
  for (int neuron = 0; neuron < std::ssize(own_synapses_); ++neuron) {
    above_rest_.set(neuron,
                    saturate(rows_.v[neuron] - rows_.constants.rest.v, rows_.formats.v_bits()));
  }
}

// Such a synapse is a leaky neuron that never spikes.
void FixedMifNeurons::step_own_synapses(const WordRow& inputs, SignalRanges& ranges) {
  SynapseRows& synapses = rows_.synapses;
  for (int neuron = 0; const LeakyConstants& own : own_synapses_) {
    FixedState state{.a = synapses.a[neuron], .current = synapses.current[neuron]};
    step_leaky_neuron(state, inputs[neuron], {rows_.formats, {own.filter, own.bias}, {}}, ranges);
    synapses.a.set(neuron, state.a);
    synapses.current.set(neuron++, state.current);
  }
}

void FixedMifNeurons::restore(int neuron, const FixedState& state) {
  rows_.synapses.a.set(neuron, state.a);
  rows_.synapses.current.set(neuron, state.current);
  rows_.x[0].set(neuron, state.x[0]);
  rows_.x[1].set(neuron, state.x[1]);
  rows_.v.set(neuron, state.v);
}

FixedState FixedMifNeurons::state(int neuron) const {
  return {.a = rows_.synapses.a[neuron],
          .current = rows_.synapses.current[neuron],
          .x = {rows_.x[0][neuron], rows_.x[1][neuron]},
          .v = rows_.v[neuron],
          .u = rows_.v[neuron]};
}

}  // namespace neuristor
#endif
