// Threshold neurons, each layer of which learns from its own classifier at every step.
#pragma once

#include <memory>

#include "model/backend/threshold/threshold_simulator.h"
#include "model/learning/triggered/online_learner.h"

namespace neuristor {

[[nodiscard]] std::shared_ptr<const OnlineRule> local_learning(ThresholdNetwork network,
                                                               RulePlan plan);

}  // namespace neuristor
