// The experiment and the network that a run folder holds.
#pragma once

#include <string>
#include <vector>

#include "model/frontend/nir/nir_network.h"
#include "model/store/run_folder.h"

namespace neuristor {

// The settings that have been edited in experiment.toml, with the values that the run began with.
[[nodiscard]] std::vector<Entry> edits_of(const RunFolder& run);

// The experiment as it was last mapped, with the overrides. Throws an Error for one that would need
// training again, or learning again.
[[nodiscard]] Experiment experiment_with(const RunFolder& run,
                                         const std::vector<std::string>& overrides);

// Throws an Error if the run has not finished, or its weights are no matrices.
[[nodiscard]] LoadedNetwork load_network(const RunFolder& run, const Experiment& experiment);
// The same without the weights, for any run.
[[nodiscard]] NetworkGraph load_graph(const RunFolder& run, const Experiment& experiment);

// Gives a NIR file's bytes, and adds to `result` how it is to be run. Throws an Error that names
// what NIR cannot express.
[[nodiscard]] std::string export_nir(const RunFolder& run, Experiment experiment, Json& result);

}  // namespace neuristor
