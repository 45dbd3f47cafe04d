// Runs a spiking network on one sample at a time. The work on synapses follows the spikes.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/backend/spiking/spiking_network.h"
#include "model/backend/spiking/task.h"

namespace neuristor {

// Spikes at the ends of plastic synapses.
struct Arrivals {
  std::span<const int> synapses;
  std::span<const int> posts;
};

// What happened in one step.
struct StepEvents {
  int step;
  std::span<const int> spikes;  // Neurons, with the inputs.
  Arrivals arrivals;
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
  void deliver(std::vector<Fanout::Bundle>& bundles);
  void deliver_one_by_one(Fanout::Bundle bundle);
  void add_currents(std::size_t first_arrival);

  const SpikingNetwork& network_;
  int refractory_steps_;
  std::vector<Layer> layers_;  // Without the inputs.
  std::span<const float> weights_uA_;
  std::vector<float> arrived_uA_;
  std::vector<float> v_mV_;
  std::vector<std::vector<Fanout::Bundle>> in_flight_;  // A ring: what is due in each step.
  std::vector<int> spikes_;
  std::vector<int> reached_;  // The synapses of the arrivals, with spare room at the end.
  std::vector<int> reached_posts_;
  std::size_t arrival_count_ = 0;
  Response response_;
};

}  // namespace neuristor
