// The kernel of sequence networks: recurrent layers with biases and time constants of their own.
#pragma once

#include <memory>

#include "model/backend/lanes/network.h"
#include "model/ir/mapping.h"

namespace neuristor {

[[nodiscard]] std::shared_ptr<const Kernel> sequence_kernel(const NetworkConfig& config);
[[nodiscard]] EngineFactory sequence_engines(Network network);

}  // namespace neuristor
