// Runs a spiking network on one sample at a time. The work on synapses follows the spikes.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/backend/spiking/spiking_network.h"
#include "model/backend/spiking/task.h"

namespace neuristor {

// What happened in one step.
struct StepEvents {
  int step;
  std::span<const int> spikes;  // Neurons, with the inputs.
  Arrivals arrivals;            // At plastic synapses.
  std::span<const float> v_mV;  // Of every neuron; 0 for an input.
};

// What one neuron did in a whole sample.
struct NeuronResponse {
  int spikes = 0;
  int last_spike_step = -1;
  float peak_mV = -INFINITY;
  int peak_step = 0;
};

using Response = std::vector<NeuronResponse>;

// The currents of a layer's synapses, as their mean over each step.
class SynapseCurrents {
 public:
  SynapseCurrents(const SpikingNetwork& network, int neurons);

  void reset();
  // Takes the weights that have arrived, and leaves 0 in their place.
  [[nodiscard]] InputCurrent step(std::span<float> arrived_uA);

 private:
  std::optional<AlphaStep> alpha_;
  double tau_steps_;
  Eigen::ArrayXd a_;
  Eigen::ArrayXd current_;
  LaneArray mean_uA_;
};

class SpikingSimulator {
 public:
  // Borrows the network.
  explicit SpikingSimulator(const SpikingNetwork& network);

  // From rest. `observe` is called at the end of each step, and may change the weights. The result
  // is valid until the next call.
  const Response& run(const Stimulus& stimulus, std::span<const float> weights_uA,
                      const std::function<void(const StepEvents&)>& observe);

 private:
  struct Layer {
    SynapseCurrents currents;
    std::unique_ptr<Neurons> neurons;
    LaneArray output_mV;
  };

  void reset();
  void step_layer(int index, int step);
  void send(int neuron, int step);
  void deliver();

  const SpikingNetwork& network_;
  int refractory_steps_;
  std::vector<Layer> layers_;  // Without the inputs.
  std::span<const float> weights_uA_;
  std::vector<float> arrived_uA_;
  std::vector<float> v_mV_;
  std::vector<float> peak_mV_;  // Apart from the response, so that vectors can follow them.
  std::vector<int> peak_steps_;
  std::vector<int> ready_steps_;
  SpikesInFlight plastic_;
  SpikesInFlight fixed_;
  std::vector<int> spikes_;
  Response response_;
};

}  // namespace neuristor
