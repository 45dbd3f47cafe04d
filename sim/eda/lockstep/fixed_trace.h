// Holds every state on the core's trace port to the untimed fixed level.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "model/backend/fixed/fixed_neurons.h"
#include "model/golden/register_file.h"
#include "sim/eda/lockstep/batch_result.h"

namespace neuristor {

// It gives the fixed level's neurons the ADC codes that crossed the core's ports, and the core's
// registers. So it works with any tiles, random ones and learning ones too.
class FixedTrace {
 public:
  // Borrows the registers, and the leaky neurons' constants by address.
  FixedTrace(CoreVariant variant, const Registers& registers, std::span<const LeakyConstants> leaky)
      : variant_(std::move(variant)), registers_(registers), leaky_(leaky) {}

  // Call for every cycle. A layer's step is checked when its last neuron shows. The mismatch has no
  // sample or cycle yet.
  [[nodiscard]] std::unique_ptr<Mismatch> watch(const HostPorts& host, const TilePorts& tiles,
                                                const CorePorts& core);

 private:
  struct Layer {
    LayerRegisters registers;
    std::unique_ptr<FixedNeurons> neurons;
    WordRow inputs;
    Word step = 0;
  };

  void start_sample();
  void sum_codes(Layer& layer);
  [[nodiscard]] std::unique_ptr<Mismatch> check(Layer& layer);

  CoreVariant variant_;
  const Registers& registers_;
  std::span<const LeakyConstants> leaky_;
  NeuronConstants tabulated_;
  std::optional<FixedNeuronFactory> factory_;
  std::vector<Layer> layers_;  // Empty between samples.
  Word injection_steps_ = 1;
  Layer* shown_layer_ = nullptr;
  std::vector<FixedState> shown_;
  std::deque<LaneWords> codes_;
  SignalRanges ranges_;
};

[[nodiscard]] inline FixedState traced_state(const CorePorts& core, int lane) {
  return {core.trace_a[lane],
          core.trace_current[lane],
          {core.trace_x1[lane], core.trace_x2[lane]},
          core.trace_v[lane],
          core.trace_u[lane]};
}

}  // namespace neuristor
