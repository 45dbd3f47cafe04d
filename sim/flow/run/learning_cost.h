// The energy of the writes, the RAM that they need, and how long the cells would last.
#pragma once

#include "model/frontend/toml/experiment.h"
#include "model/learning/triggered/error_triggered_learner.h"
#include "model/store/json.h"

namespace neuristor {

// For a learner on tiles, after it has learnt from so many samples.
[[nodiscard]] Json learning_cost(const ErrorTriggeredLearner& plasticity, int samples,
                                 const Experiment& experiment);

}  // namespace neuristor
