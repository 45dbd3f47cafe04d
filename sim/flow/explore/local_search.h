// Walks from an experiment towards the best design under a budget, one setting at a time.
#pragma once

#include "sim/flow/explore/budget.h"
#include "sim/flow/explore/design_space.h"

namespace neuristor {

// It leaves the keys of `fixed` alone. The space then holds all that it tried. Its course depends
// only on the figures, and so not on the ranks, or on where it was stopped.
void search_locally(DesignSpace& space, const SweepNetworks& networks, const Budget& budget,
                    const std::vector<std::string>& fixed, const Context& context);

}  // namespace neuristor
