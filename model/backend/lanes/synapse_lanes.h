// An alpha synapse for each neuron of a layer, for kLanes samples at once.
#pragma once

#include <Eigen/Core>
#include <span>

#include "model/neuron/alpha_synapse.h"
#include "model/simd/lane_array.h"

namespace neuristor {

// Needed only where injections differ. Equal ones share NetworkConfig::input_waveform_uA. Spans are
// LaneArray rows.
class SynapseLanes {
 public:
  SynapseLanes(const AlphaStep& step, int neurons);

  void reset();

  void inject(std::span<const float> weights);

  // The currents at the end of the step, valid until the next.
  std::span<const float> step();

 private:
  AlphaStep step_;
  Eigen::ArrayXd a_;
  Eigen::ArrayXd current_;
  LaneArray output_;
};

}  // namespace neuristor
