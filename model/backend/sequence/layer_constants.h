// The constants of one layer of a sequence network. At each step:
//
//   u = gain_uA * (M rows) + bias_uA
//   A += rise_leak * (u - A);   I += current_leak * (resistance_kohm * A - I)
//
// I drives the neuron or, in a LIF layer, is its membrane.
#pragma once

#include <Eigen/Core>
#include <span>

#include "model/backend/lanes/network_config.h"

namespace neuristor {

// A learnt time constant stays within a factor of 8 of its setting. This is ln 8.
inline constexpr float kMostLogTau = 2.0794415F;

struct LayerConstants {
  float gain_uA = 0;
  Eigen::ArrayXf bias_uA{};  // Like the leaks, one for each neuron.
  Eigen::ArrayXf rise_leak{};
  Eigen::ArrayXf current_leak{};
  bool is_lif = false;
  float resistance_kohm = 1;  // 1 unless it is LIF.
  bool spikes = false;
  float threshold_mV = 0;  // Like the next, of a LIF layer.
  float surrogate_mV = 1;
  // An output y is the row clamp((y - rest_mV) / row_range_mV, -1, 1).
  float rest_mV = 0;
  float row_range_mV = 0;
};

// `digital` is what follows the matrices in the weights. If it is empty, it counts as zeros.
[[nodiscard]] LayerConstants layer_constants(const NetworkConfig& circuit,
                                             std::span<const Eigen::MatrixXf> digital, int layer);

// Throws an Error for settings that a sequence network cannot follow.
void check_sequence_network(const NetworkConfig& circuit);

}  // namespace neuristor
