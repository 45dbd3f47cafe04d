// What `cost`, `synth` and `regress` look at: a run, or an experiment that has not been trained.
#pragma once

#include <optional>

#include "sim/flow/run/commands.h"

namespace neuristor {

// An experiment gets its initial weights, on tiles that are calibrated on random input. It needs no
// data.
class CostTarget {
 public:
  // Borrows the context.
  CostTarget(const RunQuery& query, Readers readers, const Context& context);

  [[nodiscard]] TrainedRun& run() { return *run_; }

 private:
  std::optional<RunFolder> folder_;
  std::optional<TrainedRun> run_;
};

}  // namespace neuristor
