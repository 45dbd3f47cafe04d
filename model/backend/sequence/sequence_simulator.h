// Runs a sequence network in float, for kLanes samples at once, and differentiates it through time.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/backend/lanes/noisy_reads.h"
#include "model/backend/sequence/sequence_layer.h"

namespace neuristor {

enum class Gradients : std::uint8_t { kNone, kByWeights, kByInputsToo };

[[nodiscard]] std::vector<LayerWeights> layer_weights(const NetworkConfig& circuit,
                                                      const Weights& weights,
                                                      Gradients gradients = Gradients::kNone);

// A lane whose sample has ended goes on with inputs of 0.
class SequenceSimulator {
 public:
  using Samples = std::span<const std::vector<float>>;

  explicit SequenceSimulator(const NetworkConfig& circuit);
  // With the network's read noise and its own neurons, if it has any. Borrows the network.
  explicit SequenceSimulator(const Network& network);

  [[nodiscard]] static std::size_t tape_bytes(const NetworkConfig& circuit, int steps);

  void vary(const OwnNeurons& own) {
    for (std::size_t index = 0; SequenceLayer& layer : layers_) layer.vary(own, index++);
  }

  // From rest. Borrows the weights and the samples.
  void start(std::span<const LayerWeights> weights, Samples samples, bool keeps_tape = false);
  // Returns false, and does nothing, once the longest sample has ended.
  bool step();

  [[nodiscard]] int steps() const { return steps_; }
  [[nodiscard]] int steps(int lane) const { return lane_steps_[lane]; }  // 0 if it has no sample.
  [[nodiscard]] const SequenceLayer& layer(int index) const { return layers_[index]; }
  // Of the latest step, or of any on a tape.
  [[nodiscard]] std::span<const float> outputs_mV(int step) const {
    return layers_.back().v_mV(step);
  }

  // Runs the samples, and gives each layer's largest product over one tile's rows.
  [[nodiscard]] std::vector<float> block_peaks(std::span<const LayerWeights> weights,
                                               Samples samples);

  // After a taped run: start_back(), step_back() for each step from the last, and then collect().
  void start_back();
  // `by_v` has the loss's direct derivative by each layer's v_mV, or null. The floor applies to
  // hidden layers that do not spike. Gives the derivative by the clamped inputs, if that was asked
  // of the weights.
  const float* step_back(int step, std::span<const float* const> by_v, LaneFloor* floor);
  void collect(Weights& gradient) const;

 private:
  void place_inputs(std::span<float> lanes) const;

  NetworkConfig circuit_;
  std::size_t inputs_;
  std::vector<SequenceLayer> layers_;
  std::optional<NoisyReads> noisy_reads_;
  std::span<const LayerWeights> weights_;
  Samples samples_;
  std::array<int, kLanes> lane_steps_{};
  int steps_ = 0;
  int steps_done_ = 0;
};

}  // namespace neuristor
