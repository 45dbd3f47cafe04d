// A layer of threshold neurons, with the traces that drive its rows, at one level.
#pragma once

#include <memory>
#include <span>

#include "model/crossbar/noisy_read.h"
#include "model/backend/fixed/core_program.h"
#include "model/backend/fixed/signal_ranges.h"
#include "model/ir/layer_activity.h"
#include "model/backend/threshold/threshold_config.h"

namespace neuristor {

class ThresholdLayer {
 public:
  ThresholdLayer() = default;
  ThresholdLayer(const ThresholdLayer&) = delete;
  ThresholdLayer& operator=(const ThresholdLayer&) = delete;
  virtual ~ThresholdLayer() = default;

  virtual void start_sample() = 0;

  // The result is valid until the next step. A neuron spikes where its membrane is above 0.
  virtual const LayerActivity& step(std::span<const SpikeCount> inputs) = 0;

  // Over every sample so far. Only words have ranges.
  [[nodiscard]] virtual SignalRanges ranges() const { return {}; }
};

struct AnalogWeights {
  NoisyMatrix matrix;
  double weight_per_entry = 1;
  NoiseSource noise{};
};

// These borrow the matrices or the program, and see every change to them.
[[nodiscard]] std::unique_ptr<ThresholdLayer> float_threshold_layer(const ThresholdConfig& circuit,
                                                                    int layer,
                                                                    const AnalogWeights& weights,
                                                                    const WordLengths& formats);
[[nodiscard]] std::unique_ptr<ThresholdLayer> fixed_threshold_layer(const ThresholdConfig& circuit,
                                                                    int layer,
                                                                    const CoreProgram& program);

}  // namespace neuristor
