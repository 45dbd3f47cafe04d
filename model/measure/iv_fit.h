// I = G V0 sinh(V / V0), fitted to sweeps at the voltages at which cells are read.
#pragma once

#include "model/measure/comparison.h"
#include "model/measure/measurements.h"

namespace neuristor {

// A part of a sweep in which the cell does not switch.
struct IvBranch {
  std::vector<IvPoint> points;
  double conductance_uS = 0;
};

struct IvFit {
  double iv_V = 0;  // 0 if the cell is linear.
  std::vector<IvBranch> branches{};
  double rms_relative_error = 0;

  [[nodiscard]] double current_A(const IvBranch& branch, double volt) const;
};

[[nodiscard]] IvFit fit_iv(Measurements& measurements, Verdict& verdict);

}  // namespace neuristor
