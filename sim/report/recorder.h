// Records some neurons of each layer through one sample, at any level.
#pragma once

#include <Eigen/Core>
#include <vector>
#include "sim/flow/run/trained_run.h"

namespace neuristor {

// Each matrix is steps by watched neurons.
struct LayerRecord {
  std::vector<Eigen::MatrixXf> signals;  // As its population names them, so the membrane is first.
  Eigen::MatrixXf spikes;
};

// Of each layer, ascending.
using WatchedNeurons = std::vector<std::vector<int>>;

// In the first layers, with neurons that are spread evenly.
[[nodiscard]] WatchedNeurons spread_over(const NetworkGraph& graph, int most_layers,
                                         int most_neurons);

// Of the first sample. It is empty after a mismatch of the RTL.
[[nodiscard]] std::vector<LayerRecord> record(TrainedRun& run, Level level, Dataset samples,
                                              const WatchedNeurons& watched);

}  // namespace neuristor
