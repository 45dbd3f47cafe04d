// What one inference does to a chip's tiles and neurons, as a mean over samples.
#pragma once

#include <vector>

#include "model/ir/core_program.h"

namespace neuristor {

struct LayerReads {
  double reads = 0;
  double synaptic_operations = 0;  // Weights on rows whose code is not 0.
  double tile_mW = 0;              // G V^2 of all the cells, summed over the reads.
  double tile_mA = 0;              // G |V|, likewise.
  double driven_rows = 0;          // In all tiles, likewise.
  double word_line_cells = 0;      // Along those rows.
};

struct Activity {
  std::vector<LayerReads> layers;
  double neuron_uJ = 0;  // In the memristors of analog neurons.
  double steps = 0;

  [[nodiscard]] double synaptic_operations() const;
};

// With a program it runs the fixed level, and otherwise the crossbar level.
[[nodiscard]] Activity measure_activity(const NetworkGraph& graph, const Weights& weights,
                                        const MappedNetwork& chip, const CoreProgram* program,
                                        const Dataset& samples);

}  // namespace neuristor
