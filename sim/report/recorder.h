// Records some neurons of each layer through one sample, at any level.
#pragma once

#include <map>

#include "sim/flow/run/trained_run.h"

namespace neuristor {

struct WatchedLayer {
  std::string name;
  int size = 0;
  std::vector<int> neurons;  // Ascending.
};

// Each matrix is steps by watched neurons.
struct LayerRecord {
  Eigen::MatrixXf membrane;
  Eigen::MatrixXf spikes;
  std::map<std::string, Eigen::MatrixXf> signals;  // By the names of the fixed level's.
};

class Recorder {
 public:
  // Borrows both. The sample is the first.
  Recorder(TrainedRun& run, const Dataset& samples) : run_(run), samples_(samples) {}

  // With neurons that are spread evenly.
  [[nodiscard]] std::vector<WatchedLayer> layers(int most_layers, int most_neurons) const;
  [[nodiscard]] std::string_view membrane_label() const;
  [[nodiscard]] std::string spike_rule() const;

  // At the rtl level it has only the membranes, and is empty after a mismatch.
  [[nodiscard]] std::vector<LayerRecord> record(Level level,
                                                const std::vector<WatchedLayer>& layers);

 private:
  TrainedRun& run_;
  const Dataset& samples_;
};

}  // namespace neuristor
