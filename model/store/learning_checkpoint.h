// All that online learning needs to go on, bit for bit, from between two samples.
// How far online learning has come, apart from what the network itself holds.
#pragma once

#include <cstdint>

#include "model/learning/triggered/error_triggered_learner.h"
#include "model/store/json.h"
#include "model/store/safetensors.h"

namespace neuristor {

struct LearningRecord {
  int training_steps = 0;
  double elapsed_s = 0;
  Json epochs = Json::array();
  Json lockstep = Json::object();  // Its report, once it is over.
};

// It leaves the plasticity as it is.
[[nodiscard]] TensorFile learning_to_tensors(ErrorTriggeredLearner& plasticity,
                                             const LearningRecord& record,
                                             std::uint32_t data_checksum);
// Throws an Error if the checkpoint was made on other data.
[[nodiscard]] LearningRecord learning_from_tensors(const TensorFile& file,
                                                   ErrorTriggeredLearner& plasticity,
                                                   std::uint32_t data_checksum);

}  // namespace neuristor
