// Makes a run's weight matrices: by training, by the error-triggered rule, or by both in turn.
#pragma once

#include "sim/flow/run/learner.h"

namespace neuristor {

class MatrixJob {
 public:
  // Borrows the plan. Only training is shared with the context's other ranks.
  MatrixJob(PlannedRun& plan, LearnOptions options, const Context& context)
      : plan_(plan), options_(std::move(options)), shared_(context), context_(context.alone()) {}

  // Each gives its part of the results. learn() trains first, if there is a need, and goes on to
  // measure the accuracy, unless lockstep has failed.
  [[nodiscard]] Json train();
  [[nodiscard]] Json learn();

  // Call these after one of those.
  [[nodiscard]] const Dataset& test_samples() const { return test_samples_; }
  [[nodiscard]] TrainedRun trained_run() { return {plan_.start(), experiment(), context_}; }

 private:
  [[nodiscard]] const Experiment& experiment() const { return plan_.experiment(); }
  [[nodiscard]] bool starts_trained() const;
  const RunFolder& start();
  [[nodiscard]] Json train_in(const RunFolder& folder);
  void adopt_weights();
  [[nodiscard]] Json measure_learning();

  PlannedRun& plan_;
  LearnOptions options_;
  Context shared_;
  Context context_;
  Dataset test_samples_;
  TrainingSplit samples_;
};

}  // namespace neuristor
