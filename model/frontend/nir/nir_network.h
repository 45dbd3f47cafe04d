// From an imported graph to its network.
#pragma once

#include "model/frontend/nir/nir_import.h"
#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"

namespace neuristor {

[[nodiscard]] NetworkGraph network_of(const ImportedGraph& imported, const Experiment& experiment);

}  // namespace neuristor
