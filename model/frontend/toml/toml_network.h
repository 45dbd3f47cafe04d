// From an experiment's keys to its network.
#pragma once

#include <functional>
#include <span>

#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"

namespace neuristor {

// Replaces the classifiers of threshold neurons, which otherwise follow from the seed.
using LoadClassifiers = std::function<void(std::span<FeedbackTables>)>;

// Not for an imported graph.
[[nodiscard]] NetworkGraph network_of(const Experiment& experiment,
                                      const LoadClassifiers& load_classifiers = {});

// The experiment with just one of its neurons, which gets one alpha pulse of its weight in uA.
// Throws an Error if its neurons take no current.
[[nodiscard]] Experiment single_neuron(Experiment experiment);

}  // namespace neuristor
