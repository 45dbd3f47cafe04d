// What the core does for some samples, from the golden model alone. It needs no build of the RTL.
#pragma once

#include "sim/eda/lockstep/testbench.h"

namespace neuristor {

// Means for one sample. A group is what the lanes take in one cycle.
struct CoreTraffic {
  double frames = 0;
  double events = 0;
  double input_row_groups = 0;
  double hidden_row_groups = 0;
  double column_groups = 0;
  double update_groups = 0;
  double updates = 0;
  // The bits in which each state differs from that of the update before it in its lane.
  double a_toggles = 0;
  double current_toggles = 0;
  double v_toggles = 0;
};

struct GoldenRun {
  CoreTraffic traffic;
  std::int64_t setup_cycles = 0;  // Before the first event.
  std::vector<std::int64_t> sample_cycles;

  [[nodiscard]] double mean_cycles() const;
};

[[nodiscard]] GoldenRun run_golden(BatchPlan batch, const CoreVariant& variant, Tiles& tiles);

}  // namespace neuristor
