// What one inference does to a chip's tiles and neurons, as a mean over samples.
#pragma once

#include <vector>

#include "model/backend/fixed/core_program.h"
#include "model/backend/nodes/node_graph.h"
#include "model/backend/threshold/threshold_config.h"

namespace neuristor {

struct LayerReads {
  double reads = 0;
  double synaptic_operations = 0;  // Weights on rows whose code is not 0.
  double tile_mW = 0;              // G V^2 of all the cells, summed over the reads.
};

struct Activity {
  std::vector<LayerReads> layers;
  double neuron_uJ = 0;  // In the memristors of MIF neurons.
};

struct Workload {
  InputCodes input_codes;
  int samples = 0;
};

// Each runs the fixed level.
[[nodiscard]] Activity measure_activity(const MappedNetwork& chip, CoreProgram program,
                                        const Workload& workload);
[[nodiscard]] Activity measure_activity(const ThresholdConfig& circuit, const MappedNetwork& chip,
                                        CoreProgram program, const Workload& workload);

// This one runs the crossbar level, since not every graph has a fixed one.
[[nodiscard]] Activity measure_activity(const NodeGraph& graph, const GraphSettings& settings,
                                        const MappedNetwork& chip, const Dataset& samples);

}  // namespace neuristor
