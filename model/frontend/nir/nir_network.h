// From an imported graph to its network.
#pragma once

#include "model/frontend/nir/nir_import.h"
#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"

namespace neuristor {

struct LoadedNetwork {
  NetworkGraph graph;
  Weights weights;  // Of its matrices, as they go onto tiles.
};

[[nodiscard]] LoadedNetwork network_of(const ImportedGraph& imported, const Experiment& experiment);

}  // namespace neuristor
