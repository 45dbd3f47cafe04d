// The graph of a sequence network: one with recurrence, biases or learnt time constants, or one
// that takes sequences.
#pragma once

#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"

namespace neuristor {

// To a graph that has only its input, steps and obstacles.
void add_sequence_layers(const Experiment& experiment, NetworkGraph& graph);

// A recurrent layer's own outputs of the step before are its last rows.
[[nodiscard]] std::vector<LayerWiring> sequence_wiring(const NetworkConfig& circuit);

}  // namespace neuristor
