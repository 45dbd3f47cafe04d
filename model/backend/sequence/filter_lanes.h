// The elementwise parts of a sequence network's step, and their adjoints, for kLanes samples at
// once. Each pointer is to the lanes of the layer's first neuron.
#pragma once

#include <array>
#include <span>

#include "model/backend/sequence/layer_constants.h"
#include "model/simd/lane_array.h"

namespace neuristor {

// The filter's two states going forwards, and the loss's derivatives by them going back.
struct FilterState {
  float* rise;
  float* current;
};

// What each leak multiplied in one step. Null unless the leaks need a gradient.
template <typename Float>
struct FilterTape {
  Float* rise_gap = nullptr;
  Float* current_gap = nullptr;
};

// From M rows to I. A LIF neuron that spikes gives its I before the reset.
void step_filters(const LayerConstants& layer, const float* product, FilterState state,
                  float* output, FilterTape<float> tape);

// Sums over the steps, not yet over the lanes.
struct FilterGradient {
  float* by_bias;
  float* by_rise_leak;
  float* by_current_leak;
};

// From the direct derivative by a step's `output` to the whole one by its product. `output` is read
// only in a LIF layer.
void step_filters_back(const LayerConstants& layer, const float* by_output, const float* output,
                       FilterTape<const float> tape, FilterState adjoint, FilterGradient sums,
                       float* by_product);

// From the neurons' outputs, or a LIF layer's membranes, to rows.
void make_rows(const LayerConstants& layer, const float* v_mV, float* rows);

// Each lane's loss grows by its weight times the square by which a voltage is below the floor.
struct LaneFloor {
  float floor_mV = 0;
  alignas(sizeof(float) * kLanes) std::array<float, kLanes> weights{};
  alignas(sizeof(float) * kLanes) std::array<float, kLanes> loss{};
};

// Sets the derivative by each v, from those by the two copies of its row. Any of `by_next`,
// `by_own`, `direct` and `floor` may be null. `direct` is a derivative by v itself.
struct RowGradients {
  const float* by_next = nullptr;
  const float* by_own = nullptr;
  const float* direct = nullptr;
};
void make_rows_back(const LayerConstants& layer, const float* v_mV, RowGradients from,
                    LaneFloor* floor, float* by_v);

// To the nearest multiple of `step`, if that is above 0, and within `limit` of 0.
void round_lanes(std::span<float> values, float step, float limit);

}  // namespace neuristor
