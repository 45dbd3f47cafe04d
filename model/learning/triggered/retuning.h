// A trained MIF network, whose tiles are retuned from its output at the last step of each sample.
#pragma once

#include <memory>

#include "model/backend/lanes/network_config.h"
#include "model/learning/triggered/online_learner.h"

namespace neuristor {

// Throws an Error if a setting does not fit the rule's registers.
[[nodiscard]] std::shared_ptr<const OnlineRule> retuning(const NetworkConfig& config,
                                                         const LearnSettings& settings,
                                                         const CoreWords& words);

}  // namespace neuristor
