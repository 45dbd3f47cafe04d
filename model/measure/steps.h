// Measured pulses, made ready for a fit: without their read noise, and as those of one nominal
// cell.
#pragma once

#include <vector>

#include "model/measure/measurements.h"

namespace neuristor {

struct MeasuredStep {
  PulseShape pulse;
  int cell = 0;
  int run = 0;             // Equal pulses, one after another, are a run.
  bool continues = false;  // The step before it left the cell where this one began.
  double before_uS = 0;    // These two are as read,
  double after_uS = 0;
  double state_uS = 0;  // and these two are smoothed.
  double change_uS = 0;
  double write_share = 1;  // Of the variance of such a step as read.
  double cell_factor = 1;  // Its cell's steps over the nominal ones.

  [[nodiscard]] double read_change_uS() const { return after_uS - before_uS; }
};

struct MeasuredSteps {
  std::vector<MeasuredStep> all;
  ConductanceRange window;
  int cells = 1;
  double range_variation = 0;
};

// A run of fewer pulses is not smoothed, and says little of the window.
inline constexpr int kLongRun = 8;

// Throws an Error if they cannot show what a pulse does.
[[nodiscard]] MeasuredSteps steps_of(Measurements& measurements);

}  // namespace neuristor
