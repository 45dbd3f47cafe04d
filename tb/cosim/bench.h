// A testbench with its wires.
#pragma once

#include <optional>

#include "neuristor/cosim/testbench.h"
#include "neuristor/cosim/wave_request.h"

namespace neuristor {

struct BenchParts {
  const Program& program;
  const RtlBuild& build;
  Plasticity* plasticity = nullptr;
};

// SystemC elaborates one design in the life of a process, so make this once, in a Worker.
class Bench {
 public:
  explicit Bench(const BenchParts& parts);

  [[nodiscard]] BatchResult run(const BatchPlan& plan) { return testbench_->run(plan); }

 private:
  std::optional<CoreWires> wires_;
  std::optional<Testbench> testbench_;
};

// Runs the batch that gave `result` again, in a process of its own. The build must have tracing.
void replay_with_waves(BatchPlan batch, const BatchResult& result, const WaveRequest& waves,
                       const BenchParts& parts);

}  // namespace neuristor
