// Random graphs with cycles, skips, delays and convolutions, for a core that has the router.
#pragma once

#include <vector>

#include "model/golden/register_file.h"
#include "sim/eda/regress/random_settings.h"

namespace neuristor {

// In place of draw_shape. Gives the writes that load the table of projections.
[[nodiscard]] std::vector<RegisterWrite> draw_graph(Registers& values, const CoreVariant& variant,
                                                    Corner corner, RandomWords& random);

}  // namespace neuristor
