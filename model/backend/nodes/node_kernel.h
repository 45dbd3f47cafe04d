// The kernel of any wiring: an interpreter of a graph's nodes.
#pragma once

#include <memory>
#include <vector>

#include "model/backend/nodes/node_graph.h"
#include "model/ir/mapping.h"

namespace neuristor {

// `layers` are the nodes whose neurons an observer sees.
[[nodiscard]] std::shared_ptr<const Kernel> node_kernel(NodeGraph graph,
                                                        const GraphSettings& settings,
                                                        std::vector<int> layers);

// For each matrix, the most that its rows could get. Integrators are taken as steady.
[[nodiscard]] std::vector<double> input_bounds(const NodeGraph& graph, const Weights& weights,
                                               double input_range);

}  // namespace neuristor
