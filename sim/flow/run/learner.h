// Makes a run's network: by training, by online learning, or by one and then the other.
#pragma once

#include "sim/flow/run/run_request.h"
#include "sim/flow/run/trained_run.h"
#include "sim/flow/hardware/verification.h"

namespace neuristor {

struct LearnOptions {
  RtlOptions lockstep;
  fs::path weights;  // A run whose trained network is to be retuned.
};

// All the samples are loaded first, so that a fault in them shows before the work and not after it.
class RunJob {
 public:
  // Only training is shared with the context's team.
  RunJob(const RunRequest& request, LearnOptions options, const Context& context);

  [[nodiscard]] const Experiment& experiment() const { return plan_.experiment(); }
  [[nodiscard]] const Dataset& test_samples() const { return test_samples_; }

  // Each gives its part of the results. learn() trains first, if there is a need, and goes on to
  // measure the accuracy, unless lockstep has failed.
  [[nodiscard]] Json train();
  [[nodiscard]] Json learn();

  // Call after one of those.
  [[nodiscard]] const RunFolder& folder() { return plan_.start(); }
  [[nodiscard]] TrainedRun trained_run() { return {folder(), experiment(), context_}; }

 private:
  void load_samples();
  const RunFolder& start();
  [[nodiscard]] Json learn_by_rule();
  [[nodiscard]] Json train_from_start();
  void adopt_weights();
  [[nodiscard]] Json measure_learning();

  LearnOptions options_;
  fs::path first_weights_;
  Context shared_;
  Context context_;
  PlannedRun plan_;
  Dataset test_samples_;
  TrainingSplit samples_;
};

}  // namespace neuristor
