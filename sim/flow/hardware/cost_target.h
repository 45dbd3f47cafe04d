// What `cost` and `synth` look at: a run, or an experiment that has not been trained.
#pragma once

#include <optional>

#include "model/cost/activity.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

// An experiment gets its initial weights, on tiles that are calibrated on random input. It needs no
// data.
class CostTarget {
 public:
  // Borrows the context.
  CostTarget(const RunQuery& query, Readers readers, const Context& context);

  [[nodiscard]] TrainedRun& run() { return *run_; }
  [[nodiscard]] bool is_trained() const { return !scratch_; }

 private:
  std::optional<TemporaryFolder> scratch_;
  std::optional<RunFolder> folder_;
  std::optional<TrainedRun> run_;
};

// Random, for a graph that has been given no input.
[[nodiscard]] CostInput cost_input_of(const Experiment& experiment);
// The first cost.samples test samples, or what cost.input puts in their place.
[[nodiscard]] Dataset cost_samples(const Experiment& experiment);
// Borrows the run.
[[nodiscard]] Workload workload_of(TrainedRun& run, const Dataset& images);

}  // namespace neuristor
