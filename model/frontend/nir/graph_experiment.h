// The experiment of an imported graph, and the part of it that travels in the graph's metadata.
#pragma once

#include "model/frontend/nir/nir_import.h"
#include "model/frontend/toml/experiment.h"

namespace neuristor {

// With the step, the settings and the training samples that the file states. `file` is for
// messages.
[[nodiscard]] Experiment graph_experiment(const ImportedGraph& imported, const std::string& file);

// Puts into the metadata what another import needs to give the same answers on the same data.
void state_experiment(Hdf5Tree& tree, const Experiment& experiment);

}  // namespace neuristor
