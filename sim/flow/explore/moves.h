// The changes that an exploration tries, when it is given no axes.
#pragma once

#include <functional>
#include <vector>

#include "model/frontend/toml/experiment.h"
#include "sim/flow/sweep/sweep_grid.h"

namespace neuristor {

struct Move {
  std::string key;  // The setting that it is about.
  // Changes to a design, which are tried side by side. Some may be out of range.
  std::function<std::vector<SweepPoint>(const Experiment&)> changes;
};

// In the order in which they are tried. Those that change the weights need `may_train`.
[[nodiscard]] std::vector<Move> moves_for(const Experiment& start, bool may_train);

// So many steps take long to train, and buy nothing for a still image.
[[nodiscard]] bool has_needless_steps(const Experiment& experiment);

}  // namespace neuristor
