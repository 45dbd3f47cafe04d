// Everything about a network of threshold neurons except its weights.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "model/events/event_set.h"
#include "model/ir/layer_shape.h"

namespace neuristor {

// With each time constant's decay in one step, alpha, beta and gamma:
//
//   Q = beta Q + (1 - beta) S_in     P = alpha P + (1 - alpha) Q     U = W P - R
//   S = [U > 0]                      R = gamma R + refractory S
struct ThresholdSettings {
  int classes = 10;
  std::vector<int> kernels{0};  // For each layer, as in LayerShape. The last one serves the rest.
  std::vector<int> strides{1};
  std::vector<int> pools{1};  // Of the traces P, on their way to the next layer.
  Pooling pooling = Pooling::kAverage;
  double tau_p_ms = 33;
  double tau_q_ms = 12;
  double tau_r_ms = 2.3;
  double refractory = 0.3;
  double full_rate_hz = 125;   // The input rate that holds P at 1.
  double burn_in_ms = 30;      // Until then, nothing votes or learns.
  double trace_floor = 0.004;  // In float, a smaller P does not drive its row.
  double weight_range = 0;     // What the tiles' conductances span; 0 follows the update.
  double block_range = 4;      // What an ADC spans, as a part of U.
};

struct ThresholdConfig {
  // `sizes` is the number of inputs, then each layer's neurons or channels. Throws an Error if they
  // do not go with the settings, or are too large.
  ThresholdConfig(const ThresholdSettings& chosen, std::span<const int> sizes, int step_count,
                  double bin_ms);

  // The part of a trace that one step takes away.
  [[nodiscard]] double leak(double tau_ms) const { return -std::expm1(-step_ms / tau_ms); }
  // What one spike adds to Q on a row of this layer.
  [[nodiscard]] double spike_weight(int layer) const;
  [[nodiscard]] int first_vote_step() const;
  [[nodiscard]] int layer_count() const { return static_cast<int>(layers.size()); }
  [[nodiscard]] bool is_dense() const;

  ThresholdSettings settings;
  std::vector<LayerShape> layers;
  int steps;
  double step_ms;
};

// Throws an Error if the recordings or their labels do not fit the layers.
void check_fit(const ThresholdConfig& circuit, const EventSet& recordings);

}  // namespace neuristor
