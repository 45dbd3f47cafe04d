// A sequence network's neurons, each with a synapse and a bias of its own, as the core runs them.
#pragma once

#include <memory>

#include "model/backend/lanes/network_config.h"
#include "model/ir/core_program.h"

namespace neuristor {

// All its layers must be of MIF neurons, or all of LIF neurons.
[[nodiscard]] std::shared_ptr<const Datapath> sequence_datapath(const NetworkConfig& config);

}  // namespace neuristor
