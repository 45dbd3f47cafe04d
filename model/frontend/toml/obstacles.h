// Which steps of the flow an experiment's network cannot take, and why.
#pragma once

#include "model/frontend/toml/experiment.h"
#include "model/ir/network_graph.h"
#include "model/neuron/leaky_form.h"

namespace neuristor {

// Whether an imported graph reaches the core is for its nodes to say, so that is left open here.
[[nodiscard]] Obstacles obstacles_of(const Experiment& experiment);

// Of the last layer's model, which must have one.
[[nodiscard]] LeakyForm leaky_form_of(const NetworkConfig& circuit);

}  // namespace neuristor
