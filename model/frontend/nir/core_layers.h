// A graph as the core's layers. Each is a population of leaky neurons behind one matrix, which has
// rows for every source and delay that reach it.
#pragma once

#include <string>
#include <vector>

#include "model/backend/nodes/leaky_simulator.h"
#include "model/frontend/nir/nir_import.h"
#include "model/ir/network_graph.h"

namespace neuristor {

struct CoreLayers {
  LeakyNetwork network{};
  std::vector<int> nodes{};  // The one that each layer stands for, or kConstantNode.
  Weights weights{};
  std::vector<TileMatrix> matrices{};
  std::vector<OtherOutput> other_outputs{};
  std::string obstacle{};  // If it is not empty, all the rest is.
};

// Throws an Error if the step does not suit the graph.
[[nodiscard]] CoreLayers core_layers(const ImportedGraph& imported, const GraphSettings& settings);

}  // namespace neuristor
