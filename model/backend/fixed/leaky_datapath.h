// A chain of dense layers of leaky neurons, as the core runs it.
#pragma once

#include <Eigen/Core>
#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/ir/core_program.h"
#include "model/neuron/leaky_step.h"

namespace neuristor {

struct LeakyLayer {
  std::string title;
  LeakyStep step;
  Eigen::ArrayXf bias;
  bool has_filters = false;  // Before its neurons, apart from their own synapse.
};

struct LeakyChain {
  std::vector<LeakyLayer> layers{};
  int steps = 0;
  double spike_size = 1;  // The input that a spike makes for the next layer's tiles.
  // Of neurons with a step of their own. See LeakyForm.
  std::string custom_model{};
  std::array<double, 2> custom_constants{};
};

[[nodiscard]] std::shared_ptr<const Datapath> leaky_datapath(LeakyChain chain);

}  // namespace neuristor
