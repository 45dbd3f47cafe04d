// What `cost` and `synth` look at: a run, or an experiment that has not been trained.
#pragma once

#include <optional>

#include "neuristor/cost/activity.h"
#include "neuristor/flow/commands.h"

namespace neuristor {

// An experiment gets its initial weights, on tiles that are calibrated on random input. It needs no
// data.
class Subject {
 public:
  // Borrows the context.
  Subject(const RunQuery& query, const Context& context);

  [[nodiscard]] TrainedRun& run() { return *run_; }
  [[nodiscard]] bool is_trained() const { return !scratch_; }

 private:
  std::optional<TemporaryFolder> scratch_;
  std::optional<RunFolder> folder_;
  std::optional<TrainedRun> run_;
};

// The first cost.samples test samples, or what cost.input puts in their place. Borrows the run.
[[nodiscard]] Workload workload_of(TrainedRun& run);

}  // namespace neuristor
