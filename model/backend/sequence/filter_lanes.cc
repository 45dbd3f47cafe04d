#include "model/backend/sequence/filter_lanes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/sequence/filter_lanes.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

constexpr UnitTag kTag;
using Vector = hn::Vec<UnitTag>;

HWY_INLINE Vector all(float value) { return hn::Set(kTag, value); }
HWY_INLINE Vector load(const float* row, std::size_t i) { return hn::Load(kTag, row + i); }
HWY_INLINE void store(Vector value, float* row, std::size_t i) { hn::Store(value, kTag, row + i); }
HWY_INLINE void add_to(float* row, std::size_t i, Vector left, Vector right) {
  store(hn::MulAdd(left, right, load(row, i)), row, i);
}

// A leak takes a state towards 0, and subnormal numbers are very slow.
HWY_INLINE Vector flushed(Vector value) {
  return hn::IfThenZeroElse(hn::Abs(value) < all(1e-25F), value);
}

HWY_INLINE std::size_t size_of(const LayerConstants& layer) {
  return layer.bias_uA.size() * kLanes;
}

HWY_INLINE Vector reset_level(const LayerConstants& layer) {
  return all(layer.is_lif && layer.spikes ? layer.threshold_mV : INFINITY);
}

void filters(const LayerConstants& layer, const float* product, FilterState state, float* output,
             FilterTape<float> tape) {
  const Vector gain = all(layer.gain_uA);
  const Vector resistance = all(layer.resistance_kohm);
  const Vector level = reset_level(layer);
  const float* bias = layer.bias_uA.data();
  const float* rise_leak = layer.rise_leak.data();
  const float* current_leak = layer.current_leak.data();
  for (std::size_t i = 0, size = size_of(layer); i < size; i += hn::Lanes(kTag)) {
    const std::size_t neuron = i / kLanes;
    const Vector old_rise = load(state.rise, i);
    const Vector rise_gap = hn::MulAdd(gain, load(product, i), all(bias[neuron])) - old_rise;
    const Vector rise = flushed(hn::MulAdd(all(rise_leak[neuron]), rise_gap, old_rise));
    const Vector old_current = load(state.current, i);
    const Vector current_gap = hn::MulSub(resistance, rise, old_current);
    const Vector current = flushed(hn::MulAdd(all(current_leak[neuron]), current_gap, old_current));
    store(rise, state.rise, i);
    store(hn::IfThenZeroElse(current > level, current), state.current, i);
    store(current, output, i);
    if (tape.rise_gap == nullptr) continue;
    store(rise_gap, tape.rise_gap, i);
    store(current_gap, tape.current_gap, i);
  }
}

// The reset passes no gradient, to the membrane or to the spike.
void filters_back(const LayerConstants& layer, const float* by_output, const float* output,
                  FilterTape<const float> tape, FilterState adjoint, FilterGradient sums,
                  float* by_product) {
  const Vector gain = all(layer.gain_uA);
  const Vector resistance = all(layer.resistance_kohm);
  const Vector level = reset_level(layer);
  // A gradient that explodes stays finite, so that clipping can still scale it down.
  constexpr float kMostAdjoint = 1e20F;
  const bool resets = layer.is_lif && layer.spikes;
  const float* rise_leak = layer.rise_leak.data();
  const float* current_leak = layer.current_leak.data();
  for (std::size_t i = 0, size = size_of(layer); i < size; i += hn::Lanes(kTag)) {
    const std::size_t neuron = i / kLanes;
    Vector by_current = load(adjoint.current, i);
    if (resets) by_current = hn::IfThenZeroElse(load(output, i) > level, by_current);
    by_current =
        hn::Clamp(flushed(by_current + load(by_output, i)), all(-kMostAdjoint), all(kMostAdjoint));
    const Vector by_current_gap = all(current_leak[neuron]) * by_current;
    const Vector by_rise = flushed(hn::MulAdd(resistance, by_current_gap, load(adjoint.rise, i)));
    const Vector by_rise_gap = all(rise_leak[neuron]) * by_rise;
    store(by_current - by_current_gap, adjoint.current, i);
    store(by_rise - by_rise_gap, adjoint.rise, i);
    store(gain * by_rise_gap, by_product, i);
    add_to(sums.by_bias, i, gain, by_rise_gap);
    if (tape.rise_gap == nullptr) continue;
    add_to(sums.by_rise_leak, i, by_rise, load(tape.rise_gap, i));
    add_to(sums.by_current_leak, i, by_current, load(tape.current_gap, i));
  }
}

void rows_of(const LayerConstants& layer, const float* v_mV, float* rows) {
  const std::size_t size = size_of(layer);
  if (layer.is_lif && layer.spikes) {
    const Vector level = all(layer.threshold_mV);
    for (std::size_t i = 0; i < size; i += hn::Lanes(kTag))
      store(hn::IfThenElseZero(load(v_mV, i) > level, all(1)), rows, i);
    return;
  }
  const Vector rest = all(layer.rest_mV);
  const Vector per_mV = all(1 / layer.row_range_mV);
  for (std::size_t i = 0; i < size; i += hn::Lanes(kTag)) {
    store(hn::Clamp((load(v_mV, i) - rest) * per_mV, all(-1), all(1)), rows, i);
  }
}

void rows_back(const LayerConstants& layer, const float* v_mV, RowGradients from, LaneFloor* floor,
               float* by_v) {
  const bool has_surrogate = layer.is_lif && layer.spikes;
  const Vector centre = all(has_surrogate ? layer.threshold_mV : layer.rest_mV);
  const Vector width = all(has_surrogate ? layer.surrogate_mV : layer.row_range_mV);
  const Vector per_mV = all(1 / layer.row_range_mV);
  const Vector half_width = all(layer.surrogate_mV / 2);
  const Vector floor_mV = all(floor != nullptr ? floor->floor_mV : 0);
  const std::size_t size = size_of(layer);
  for (std::size_t lane = 0; lane < kLanes; lane += hn::Lanes(kTag)) {
    const Vector weight = floor != nullptr ? load(floor->weights.data(), lane) : all(0);
    Vector squares = all(0);
    for (std::size_t i = lane; i < size; i += kLanes) {
      Vector by_row = from.by_next != nullptr ? load(from.by_next, i) : all(0);
      if (from.by_own != nullptr) by_row += load(from.by_own, i);
      const Vector v = load(v_mV, i);
      const Vector distance = hn::Abs(v - centre);
      // The first is surrogate_slope over twice the width.
      Vector result = has_surrogate
                          ? by_row * half_width / ((width + distance) * (width + distance))
                          : hn::IfThenZeroElse(distance > width, by_row * per_mV);
      if (from.direct != nullptr) result += load(from.direct, i);
      const Vector below = hn::Min(v - floor_mV, all(0));
      squares = hn::MulAdd(below, below, squares);
      store(hn::MulAdd(weight + weight, below, result), by_v, i);
    }
    if (floor != nullptr) add_to(floor->loss.data(), lane, weight, squares);
  }
}

void rounded(std::span<float> values, float step, float limit) {
  const Vector per_step = all(step > 0 ? 1 / step : 0);
  for (std::size_t i = 0; i < values.size(); i += hn::Lanes(kTag)) {
    const Vector value = hn::Clamp(load(values.data(), i), all(-limit), all(limit));
    store(step > 0 ? hn::Round(value * per_step) * all(step) : value, values.data(), i);
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(filters);
HWY_EXPORT(filters_back);
HWY_EXPORT(rows_of);
HWY_EXPORT(rows_back);
HWY_EXPORT(rounded);

void step_filters(const LayerConstants& layer, const float* product, FilterState state,
                  float* output, FilterTape<float> tape) {
  HWY_DYNAMIC_DISPATCH(filters)(layer, product, state, output, tape);
}

void step_filters_back(const LayerConstants& layer, const float* by_output, const float* output,
                       FilterTape<const float> tape, FilterState adjoint, FilterGradient sums,
                       float* by_product) {
  HWY_DYNAMIC_DISPATCH(filters_back)(layer, by_output, output, tape, adjoint, sums, by_product);
}

void make_rows(const LayerConstants& layer, const float* v_mV, float* rows) {
  HWY_DYNAMIC_DISPATCH(rows_of)(layer, v_mV, rows);
}

void make_rows_back(const LayerConstants& layer, const float* v_mV, RowGradients from,
                    LaneFloor* floor, float* by_v) {
  HWY_DYNAMIC_DISPATCH(rows_back)(layer, v_mV, from, floor, by_v);
}

void round_lanes(std::span<float> values, float step, float limit) {
  HWY_DYNAMIC_DISPATCH(rounded)(values, step, limit);
}

}  // namespace neuristor
#endif
