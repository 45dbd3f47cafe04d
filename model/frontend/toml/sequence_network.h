// The graph of a sequence network: one with recurrence, biases or learnt time constants, or one
// that takes sequences.
#pragma once

#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"

namespace neuristor {

// To a graph that has only its input, steps and obstacles.
void add_sequence_layers(const Experiment& experiment, NetworkGraph& graph);

}  // namespace neuristor
