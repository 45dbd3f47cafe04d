// Small learners, of either kind of neuron, from an experiment's settings.
// 34 x 34 noise, busier in the band of rows that the label names, in bins of 1 ms.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "model/frontend/toml/experiment.h"
#include "model/learning/triggered/online_learner.h"
#include "sim/eda/lockstep/learning_lockstep.h"

namespace neuristor {

[[nodiscard]] Dataset example_recordings(int count, int classes, int steps, int pool,
                                         std::uint64_t seed = 1);

// 162 inputs, so two blocks of rows, then these layers. It learns at the fixed level, on linear
// cells.
[[nodiscard]] Experiment threshold_example(const std::vector<int>& layers, int steps);
[[nodiscard]] Experiment retuning_example(const std::vector<int>& layers, int steps);

struct LearnerExample {
  // `adjust` may change the rule's tables and registers.
  LearnerExample(
      const Experiment& settings, int samples,
      const std::function<void(RulePlan&)>& adjust = [](RulePlan&) {});

  // Takes every training step, in lockstep and at the fixed level.
  [[nodiscard]] LockstepResult learn_in_lockstep(LearningPlan plan);

  SampleSchedule schedule;
  std::unique_ptr<OnlineLearner> learner;
};

}  // namespace neuristor
