// The kernel of feed-forward layers of any registered neuron: kLanes samples at once.
#pragma once

#include <memory>
#include <vector>

#include "model/backend/lanes/network.h"
#include "model/ir/mapping.h"

namespace neuristor {

[[nodiscard]] std::shared_ptr<const Kernel> lane_kernel(const NetworkConfig& config);

// Each sample's class. Throws an Error if the samples do not fit the network.
[[nodiscard]] std::vector<int> classify(const Network& network, const Dataset& samples, int threads,
                                        const Progress& progress = ignore_progress);

}  // namespace neuristor
