// Records chosen neurons and synapses in every step.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/backend/spiking/spiking_simulator.h"
#include "model/learning/local/cell_bank.h"

namespace neuristor {

// The samples follow one another on one axis of time: first the training, then the tests.
class Probes {
 public:
  // Throws an Error for a neuron or a synapse that does not exist, or a record that is too large.
  Probes(const SpikingNetwork& network, std::int64_t training_steps, int tests);

  [[nodiscard]] bool is_empty() const { return neurons_.empty() && synapses_.empty(); }
  [[nodiscard]] std::int64_t training_steps() const { return training_steps_; }

  // Different samples may be recorded from different threads.
  void record(std::int64_t sample, const StepEvents& events, std::span<const float> weights_uA);

  // With a scale it has resistances too.
  [[nodiscard]] std::string to_npz(const std::optional<CellScale>& scale) const;

 private:
  const SpikingNetwork& network_;
  std::int64_t training_steps_;
  std::vector<int> neurons_;
  std::vector<int> synapses_;
  Eigen::MatrixXf v_mV_;  // Each is steps by probes.
  Eigen::MatrixXf spikes_;
  Eigen::MatrixXf weights_uA_;
};

}  // namespace neuristor
