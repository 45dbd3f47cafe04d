// What one inference does to a chip's tiles and neurons, as a mean over samples.
#pragma once

#include <vector>

#include "model/ir/core_program.h"

namespace neuristor {

struct LayerReads {
  double reads = 0;
  double synaptic_operations = 0;  // Weights on rows whose code is not 0.
  double tile_mW = 0;              // G V^2 of all the cells, summed over the reads.
};

struct Activity {
  std::vector<LayerReads> layers;
  double neuron_uJ = 0;  // In the memristors of analog neurons.
  double steps = 0;
};

// With a program it runs the fixed level, and otherwise the crossbar level.
[[nodiscard]] Activity measure_activity(const NetworkGraph& graph, const Weights& weights,
                                        const MappedNetwork& chip, const CoreProgram* program,
                                        const Dataset& samples);

}  // namespace neuristor
