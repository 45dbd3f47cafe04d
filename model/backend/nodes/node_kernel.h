// The kernel of any wiring: an interpreter of a graph's nodes.
#pragma once

#include <memory>
#include <vector>

#include "model/backend/nodes/leaky_simulator.h"
#include "model/backend/nodes/node_graph.h"
#include "model/ir/mapping.h"

namespace neuristor {

// `layers` are the nodes whose neurons an observer sees.
[[nodiscard]] std::shared_ptr<const Kernel> node_kernel(NodeGraph graph,
                                                        const GraphSettings& settings,
                                                        std::vector<int> layers);

// The same at the float level, with these weights of its nodes. Its tiles hold the core's layers.
[[nodiscard]] std::shared_ptr<const Kernel> lowered_kernel(std::shared_ptr<const Kernel> nodes,
                                                           Weights node_weights,
                                                           LeakyNetwork network,
                                                           const GraphSettings& settings);

// The most that values could be without a sample to go by. Integrators are taken as steady.
struct Bounds {
  std::vector<double> of_rows;     // For each matrix.
  std::vector<double> of_outputs;  // For each node.
};

[[nodiscard]] Bounds bounds_of(const NodeGraph& graph, const Weights& weights, double input_range);

}  // namespace neuristor
