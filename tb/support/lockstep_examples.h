// Lockstep on example images.
#pragma once

#include <gmock/gmock.h>

#include "sim/eda/lockstep/lockstep.h"

namespace neuristor {

// Borrows the program and the images.
[[nodiscard]] inline LockstepPlan plan_for(const CoreProgram& program, const Dataset& images,
                                           double stall_fraction = 0.3) {
  LockstepPlan plan;
  plan.input_codes = [&](int sample) { return program.encode(images, sample); };
  plan.samples = images.size();
  plan.stall_fraction = stall_fraction;
  plan.processes = 2;
  return plan;
}

inline void expect_lockstep(const CoreProgram& program, const LockstepPlan& plan) {
  const LockstepResult result = run_lockstep(program, plan);
  EXPECT_FALSE(result.mismatch) << pack(result);
  EXPECT_EQ(result.decisions.size(), plan.samples);
}

}  // namespace neuristor
