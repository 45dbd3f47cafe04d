// Which of a graph's nodes make up each layer of the core. A layer is dense weights, up to two
// synaptic filters, and neurons. LI and CubaLI nodes between the weights and the neurons are such
// filters, and so is the neurons' own synapse.
#pragma once

#include <string>
#include <vector>

#include "model/backend/nodes/node_graph.h"

namespace neuristor {

// Indices of nodes.
struct ChainLayer {
  int weights = 0;
  std::vector<int> filters{};
  int neurons = 0;
};

struct CoreChain {
  std::vector<ChainLayer> layers{};
  // Empty if the core can run the graph. Otherwise it names the node that stands in the way.
  std::string obstacle{};
};

[[nodiscard]] CoreChain core_chain(const NodeGraph& graph);

// A layer's filters and neurons as one neuron.

[[nodiscard]] LeakyStep discretise(const NodeGraph& graph, const ChainLayer& layer,
                                   const GraphSettings& settings);

}  // namespace neuristor
