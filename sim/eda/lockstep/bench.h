// A testbench with its wires.
#pragma once

#include <optional>

#include "sim/eda/lockstep/testbench.h"
#include "sim/eda/lockstep/wave_request.h"

namespace neuristor {

// SystemC elaborates one design in the life of a process, so make this once, in a Worker.
class Bench {
 public:
  // Borrows both.
  Bench(const CoreBuild& build, Tiles& tiles);

  [[nodiscard]] BatchResult run(const BatchPlan& plan) { return testbench_->run(plan); }

 private:
  std::optional<CoreWires> wires_;
  std::optional<Testbench> testbench_;
};

// Runs one batch in a process of its own.
[[nodiscard]] BatchResult run_apart(const BatchPlan& batch, const CoreBuild& build, Tiles& tiles);

// Runs the batch that gave `result` again. The build must have tracing.
void replay_with_waves(BatchPlan batch, const BatchResult& result, const WaveRequest& waves,
                       const CoreBuild& build, Tiles& tiles);

}  // namespace neuristor
