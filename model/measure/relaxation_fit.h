// The table of device.relaxation, from cells that were read again at several ages.
#pragma once

#include "model/measure/comparison.h"
#include "model/measure/measurements.h"

namespace neuristor {

struct RelaxationFit {
  std::vector<double> table;
  ConductanceRange range;  // Of nearly all that was written.
  int cells = 0;
  // For each age: every fourth cell, beside a table from the others. Empty if there are few cells.
  std::vector<std::pair<double, std::vector<Band>>> held_out{};
};

[[nodiscard]] RelaxationFit fit_relaxation(Measurements& measurements, Verdict& verdict);

}  // namespace neuristor
