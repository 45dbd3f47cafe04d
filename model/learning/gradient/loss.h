// The MEMprop loss at one step, and its derivatives. Spans are LaneArray rows.
#pragma once

#include <span>

#include "model/simd/lane_array.h"

namespace neuristor {

// The loss is the mean over steps of: the cross-entropy of the output voltages, plus floor_penalty
// times the mean square by which hidden voltages fall below floor_mV. Without the penalty, negative
// currents drive hidden neurons to volts, which no fixed-point format or real circuit would follow.
struct LossSettings {
  double logit_per_mV = 0.2;
  double floor_mV = -50;
  double floor_penalty = 0.0005;  // Per mV squared.
  // For sequence networks: one cross-entropy, of the outputs' mean over a sample's steps.
  bool is_by_sample = false;
};

// Adds each lane's cross-entropy to `loss`, and sets `v_gradient` to its derivative.
void add_cross_entropy(std::span<const float> v_mV, const LaneArray& one_hot, float logit_per_mV,
                       std::span<float> loss, std::span<float> v_gradient);

struct FloorPenalty {
  float floor_mV = 0;
  float weight = 0;  // Per neuron and mV squared.
  int neurons = 0;
};

// Adds each lane's penalty to `loss`, and its derivative to `v_gradient`.
void add_floor_penalty(std::span<const float> v_mV, FloorPenalty penalty, std::span<float> loss,
                       std::span<float> v_gradient);

}  // namespace neuristor
