// Learning in closed loop: the core decides the writes, its pulses change the tiles, and it reads
// them again. That runs in lockstep in a second process, on a copy of a learner at the fixed level,
// so that the two can be compared.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "model/base/subprocess.h"
#include "model/golden/stall_pattern.h"
#include "model/learning/triggered/online_learner.h"
#include "sim/eda/lockstep/lockstep.h"

namespace neuristor {

struct LearningPlan {
  int training_steps = 0;  // From the start of the schedule.
  StallPlan stalls;
  // As in HostPlan. The fixed level has no reset, so with these the two are not compared.
  std::deque<std::int64_t> resets_in_pulses{};
  CoreChoice core{};
  int threads = 1;  // It can use two.
};

class LearningLockstep {
 public:
  // Borrows the learner, which has had no training step yet.
  LearningLockstep(OnlineLearner& learner, SampleSchedule schedule, const LearningPlan& plan);

  // Call after each of the learner's training steps. Waits for the core to finish the same one, and
  // compares their decisions and, after the plan's last training step, their counts and every
  // conductance.
  void check(const Decision& decision);

  [[nodiscard]] bool is_over() const {
    return result_.mismatch || std::ssize(result_.decisions) == training_steps_;
  }
  [[nodiscard]] const LockstepResult& result() const { return result_; }

 private:
  void compare(const Decision& decision);

  const OnlineLearner& learner_;
  int training_steps_;
  bool compares_;
  std::unique_ptr<CoreBuild> build_;
  Stopwatch stopwatch_;
  Worker worker_;
  LockstepResult result_;
};

// Runs the training steps again with tracing, from a learner that has had none.
void write_learning_waves(OnlineLearner& learner, SampleSchedule schedule, const LearningPlan& plan,
                          const LockstepResult& result, const WaveRequest& waves);

}  // namespace neuristor
