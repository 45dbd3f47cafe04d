// Which of a graph's nodes make up the neurons of each of the core's layers. LI and CubaLI nodes
// that feed only one node of neurons are its synapse, which may have two states with its own.
#pragma once

#include <string>
#include <vector>

#include "model/frontend/nir/linear_sums.h"

namespace neuristor {

// Indices of nodes.
struct NeuronNodes {
  int node = 0;                // Neurons, a threshold, or a linear node whose values must be kept.
  std::vector<int> filters{};  // In the order of the signal.
  int pool = 0;                // A pool that the core can apply to their spikes, or 0.

  [[nodiscard]] int first() const { return filters.empty() ? node : filters.front(); }
};

// Those of the graph's neurons and thresholds, in its order. Only `sums.is_cut` is used.
[[nodiscard]] std::vector<NeuronNodes> neurons_in(const NodeGraph& graph, const LinearSums& sums);

// The node whose output this one repeats, through wires and within the step.
[[nodiscard]] int origin_of(const NodeGraph& graph, const LinearSums& sums, int node);

[[nodiscard]] bool has_state_or_threshold(const GraphNode& node);

// The filters and the neurons as one neuron.
[[nodiscard]] LeakyStep discretise(const NodeGraph& graph, const NeuronNodes& neurons,
                                   const GraphSettings& settings);

// Neurons without memory. With thresholds they spike, and otherwise their output is their input.
[[nodiscard]] LeakyStep memoryless_step(int neurons, const Eigen::ArrayXd& threshold = {});

}  // namespace neuristor
