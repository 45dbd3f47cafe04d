// One neuron's answer to one alpha pulse, through the same code as a whole network.
#pragma once

#include "model/base/level.h"
#include "model/frontend/toml/experiment.h"
#include "model/store/json.h"
#include "sim/flow/context.h"

namespace neuristor {

// The pulse is I = alpha_uA * (t / tau) * exp(-t / tau). Gives the state at the end of each step.
[[nodiscard]] Json neuron_response(const Experiment& experiment, double alpha_uA, Level level,
                                   const Context& context);

}  // namespace neuristor
