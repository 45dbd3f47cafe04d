// Runs a network in float, one step at a time, for kLanes samples at once.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/backend/lanes/layer_product.h"
#include "model/backend/lanes/network.h"
#include "model/backend/lanes/noisy_reads.h"
#include "model/backend/lanes/synapse_lanes.h"
#include "model/ir/observer.h"
#include "model/simd/lane_array.h"

namespace neuristor {

class Simulator {
 public:
  // Borrows the network.
  explicit Simulator(const Network& network);

  // Starts from rest, with one vector of inputs for each of up to kLanes samples.
  void start(std::span<const std::vector<float>> samples);

  // Returns false, and does nothing, once all the circuit's steps are done.
  bool step();

  // Of the first layer, the frame that was last injected.
  [[nodiscard]] const LaneArray& inputs(int layer = 0) const;
  // What its cells answer as linear ones would, in the latest read.
  [[nodiscard]] std::span<const float> driven(int layer) const { return layers_[layer].driven; }
  // A layer's outputs, before any pooling.
  [[nodiscard]] const LaneArray& v_mV(int layer) const { return layers_[layer].v_mV; }
  [[nodiscard]] NeuronState state(int layer, int neuron, int lane) const;

  // Runs the samples from start to end. Gives the outputs summed over the steps: classes by
  // samples.
  [[nodiscard]] Eigen::MatrixXd scores(
      std::span<const std::vector<float>> samples,
      const std::function<void(int step)>& on_step = [](int) {});

 private:
  struct Layer {
    LayerProduct product;
    std::unique_ptr<Neurons> neurons;
    LaneArray drive;
    LaneArray v_mV;
    LaneArray pooled_mV;
    LaneArray bent;
    std::span<const float> driven{};
    InputCurrent current{};

    void step(InputCurrent next) { neurons->step(current = next, v_mV.row()); }
  };

  void multiply(int index);
  void inject();
  void step_first_layer();

  const Network& network_;
  std::vector<float> input_waveform_uA_;
  LaneArray inputs_;
  LaneArray injected_;  // The first layer's drive with one read's noise.
  std::vector<Layer> layers_;
  int steps_done_ = 0;

  // With frames or read noise every injection differs, so each neuron needs a synapse of its own.
  std::optional<SynapseLanes> synapses_;
  std::optional<NoisyReads> noisy_reads_;
  std::vector<std::vector<float>> framed_samples_;
};

// Puts one frame of each sample in a lane, and zero in the lanes that are left.
void place_in_lanes(std::span<const std::vector<float>> samples, LaneArray& lanes, int frame = 0);

}  // namespace neuristor
