// MIF neurons behind alpha synapses, as the core runs them.
#pragma once

#include <memory>

#include "model/backend/lanes/network_config.h"
#include "model/ir/core_program.h"

namespace neuristor {

[[nodiscard]] std::shared_ptr<const Datapath> mif_datapath(const NetworkConfig& config);

}  // namespace neuristor
