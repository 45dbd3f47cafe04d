// Area, power and latency of the fully analog, mixed-signal and digital designs.
#pragma once

#include "sim/flow/run/commands.h"

namespace neuristor {

// There is no digital design if the core cannot run the network, or cost.gate_cycles is 0.
[[nodiscard]] Json cost_of(TrainedRun& run);

// The query names a run or an experiment.
[[nodiscard]] Json cost_command(const RunQuery& query, const Context& context);

// Throws an Error if they do not fit the network.
void check_cost_assumptions(const Experiment& experiment, const NetworkGraph& graph);

}  // namespace neuristor
