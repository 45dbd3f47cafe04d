// Layers of leaky neurons, as the core runs them.
#pragma once

#include <Eigen/Core>
#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/ir/core_program.h"
#include "model/neuron/leaky_step.h"

namespace neuristor {

struct LeakyChain {
  std::vector<LeakyLayer> layers{};
  int steps = 0;
  double spike_size = 1;  // What a spike is, on the rows that it drives.
  // Of neurons with a step of their own. See LeakyForm.
  std::string custom_model{};
  std::array<double, 2> custom_constants{};
};

// One layer, whose spike is 1.
[[nodiscard]] LoweredNeurons lower_leaky(const LeakyLayer& layer, const MappedLayer& tiles,
                                         int steps, const WordLengths& formats);

[[nodiscard]] std::shared_ptr<const Datapath> leaky_datapath(LeakyChain chain);

}  // namespace neuristor
