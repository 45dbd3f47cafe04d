// Area, power and latency of the fully analog, mixed-signal and digital designs.
#pragma once

#include "sim/flow/io/output_file.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

struct CostOptions {
  bool quick = false;  // The core is then not synthesized.
  OutputFile out{};    // A folder for its netlist and its toggles.
};

// There is no digital design if the core cannot run the network, or if it is to be synthesized and
// cost.gate_cycles is 0.
[[nodiscard]] Json cost_of(TrainedRun& run, const CostOptions& options = {});

// The digital design alone, by the quick estimate, on the first cost.samples of these.
[[nodiscard]] Json quick_digital_cost(TrainedRun& run, Dataset samples);

// Those that cost.input asks for.
[[nodiscard]] Dataset cost_samples(const Experiment& experiment);

// The query names a run or an experiment.
[[nodiscard]] Json cost_command(const RunQuery& query, const CostOptions& options,
                                const Context& context);

// Throws an Error if they do not fit the network.
void check_cost_assumptions(const Experiment& experiment, const NetworkGraph& graph);

}  // namespace neuristor
