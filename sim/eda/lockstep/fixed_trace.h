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
  // Borrows the registers, the neurons' constants by address, and whether a sample goes on from the
  // last.
  FixedTrace(CoreVariant variant, const Registers& registers, std::span<const LeakyConstants> leaky,
             const bool& continues)
      : variant_(std::move(variant)), registers_(registers), leaky_(leaky), continues_(continues) {}

  // Call for every cycle. A layer's step is checked when its last neuron shows. The mismatch has no
  // sample or cycle yet.
  [[nodiscard]] std::unique_ptr<Mismatch> watch(const HostPorts& host, const TilePorts& tiles,
                                                const CorePorts& core);

 private:
  struct Layer {
    LayerRegisters registers;
    int columns;  // Its neurons at each position.
    std::vector<LeakyConstants> constants;
    WordRow inputs;
    std::unique_ptr<FixedNeurons> neurons{};
    Word step = 0;
  };

  void start_sample();
  void end_sample();
  [[nodiscard]] Layer make_layer(int index) const;
  void sum_codes(Layer& layer);
  [[nodiscard]] std::unique_ptr<Mismatch> check(Layer& layer);

  CoreVariant variant_;
  const Registers& registers_;
  std::span<const LeakyConstants> leaky_;
  const bool& continues_;
  std::vector<FixedState> left_states_;  // By the sample before, layer after layer.
  NeuronConstants tabulated_;
  std::optional<FixedNeuronFactory> factory_;
  std::vector<Layer> layers_;  // Empty between samples.
  Word read_steps_ = 1;        // From one read of layer 0 to the next.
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
