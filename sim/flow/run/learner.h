// How a run gets its weights, and how they are tested. learn.rule chooses.
#pragma once

#include <functional>
#include <optional>

#include "sim/flow/hardware/verification.h"
#include "sim/flow/run/run_request.h"

namespace neuristor {

struct LearnOptions {
  RtlOptions lockstep{};
  fs::path weights{};        // A run whose trained network is to be retuned.
  fs::path first_weights{};  // A file, from whose weights training starts.
};

// One point of a sweep.
struct TrialRequest {
  Experiment point;
  Level level;
  std::optional<int> samples;
  // Gives a run that holds a chip's weights, and trains it if there is none.
  std::function<const RunFolder&(const Experiment& chip)> trained;
};

struct Trial {
  Experiment first_chip;
  int samples = 0;
  std::uint32_t checksum = 0;  // Of the test samples.
  std::function<double(const Experiment& chip)> accuracy;
  double commonest_share = 0;
};

// Each call gives its part of a command's results. It loads all its samples first, so that a fault
// in them shows before the work and not after it.
class Learner {
 public:
  virtual ~Learner() = default;

  // Makes the run's weights, and tests them at the level at which they were learnt.
  [[nodiscard]] virtual Json learn(PlannedRun& plan, const LearnOptions& options,
                                   const Context& context) const = 0;
  // Makes them, and measures all that applies to them.
  [[nodiscard]] virtual Json run(PlannedRun& plan, const LearnOptions& options,
                                 const Context& context) const = 0;
  // Tests a finished run on that many samples, where 0 is all.
  [[nodiscard]] virtual Json test(const RunFolder& folder, Experiment experiment, Level level,
                                  std::optional<int> samples, const Context& context) const = 0;
  // The result borrows the context.
  [[nodiscard]] virtual Trial trial(const TrialRequest& request, const Context& context) const = 0;
};

// Backpropagation through time, the error-triggered rule, or the one and then the other.
[[nodiscard]] const Learner& matrix_learner();
// Any registered rule.
[[nodiscard]] const Learner& local_learner();

[[nodiscard]] inline const Learner& learner_for(const LearnSettings& settings) {
  return settings.rule == kErrorTriggered ? matrix_learner() : local_learner();
}

}  // namespace neuristor
