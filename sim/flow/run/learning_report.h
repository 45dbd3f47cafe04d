// What online learning cost, for people and for scripts.
// Events, writes and wear, in all and for each layer. Ideal weights have no pulses, energy or wear.
#pragma once

#include <string>

#include "model/learning/triggered/error_triggered_learner.h"
#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] Json report_learning(const ErrorTriggeredLearner& plasticity);

[[nodiscard]] std::string describe_learning_epoch(const Json& epochs, int total);

}  // namespace neuristor
