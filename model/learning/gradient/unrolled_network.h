// The exact gradient through every step of the circuit, for kLanes samples at once.
#pragma once

#include <cstddef>
#include <optional>
#include <ranges>
#include <span>
#include <vector>

#include "model/backend/lanes/layer_product.h"
#include "model/backend/lanes/network.h"
#include "model/backend/lanes/synapse_lanes.h"
#include "model/learning/gradient/loss.h"
#include "model/simd/lane_array.h"

namespace neuristor {

// Sums over steps and samples.
struct GroupGradient {
  double loss = 0;
  // By W x of a dense first layer, neurons by [sample][frame]. Its product with the inputs is left
  // to the caller, who can do it for a whole batch at once.
  Eigen::MatrixXf by_first_drive;
  Weights by_weights;  // The first is empty if that layer is dense.
};

// With a static input, each neuron of the first layer depends on a single number, its W x. Its
// derivative by that number is carried forwards with it, so the largest layer keeps two values a
// step and has no backward pass. Later layers, and a first one that gets frames, tape their
// Jacobians and are differentiated in reverse.
class UnrolledNetwork {
 public:
  UnrolledNetwork(const NetworkConfig& circuit, const LossSettings& loss);

  [[nodiscard]] static std::size_t memory_bytes(const NetworkConfig& circuit);

  void vary(const OwnNeurons& own) {
    for (std::size_t index = 0; Layer& layer : layers_) own.give_to(*layer.neurons, index++);
  }

  // Takes up to kLanes samples.
  void differentiate(const Weights& weights, std::span<const std::vector<float>> samples,
                     std::span<const int> labels, GroupGradient& result);

 private:
  struct Layer {
    LayerProduct product;
    std::unique_ptr<Neurons> neurons;
    LaneArray drive;  // Like the next two gradients, it has a row for each of the steps in hand.
    LaneArray v_mV;   // A row for each step.
    LaneArray pooled_mV;    // Likewise, if it pools.
    LaneArray derivatives;  // The tangents of a static first layer, or else the tape.
    LaneArray v_gradient;
    LaneArray pooled_gradient;
    LaneArray drive_gradient;   // The first layer's for each frame, or a later one's recent steps.
    LaneArray weight_gradient;  // A row for each column, not yet summed over lanes.
    Eigen::MatrixXf transposed_weights;

    [[nodiscard]] const LayerShape& shape() const { return product.shape(); }
    [[nodiscard]] bool pools() const { return shape().pool > 1; }
    [[nodiscard]] const LaneArray& outputs() const { return pools() ? pooled_mV : v_mV; }
  };

  // Each layer takes a few steps at a time, so that they share its product.
  struct Steps {
    int first;
    int count;

    [[nodiscard]] auto backwards() const {
      return std::views::iota(first, first + count) | std::views::reverse;
    }
  };

  [[nodiscard]] Steps steps_from(int first) const;
  void run_forwards(const Weights& weights, std::span<const std::vector<float>> samples);
  void step_first_layer(const Eigen::MatrixXf& weights, std::span<const std::vector<float>> samples,
                        int step);
  void step_layer(int index, const Eigen::MatrixXf& weights, Steps steps);
  void run_backwards();
  void step_back_to_frames(int step);
  void step_back(int index, Steps steps);
  void add_first_kernel_gradient(std::span<const std::vector<float>> samples);
  void collect(int samples, GroupGradient& result) const;

  NetworkConfig circuit_;
  float coupling_mS_;
  std::vector<float> input_waveform_uA_;
  float logit_per_mV_;
  FloorPenalty floor_;
  LaneArray inputs_;
  LaneArray one_hot_;
  LaneArray loss_;
  std::vector<Layer> layers_;
  std::optional<SynapseLanes> synapses_;  // Only with frames.
};

}  // namespace neuristor
