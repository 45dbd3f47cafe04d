// Random convolutions, for a core that has the window unit.
#pragma once

#include "sim/eda/regress/random_settings.h"

namespace neuristor {

// In place of draw_shape: layers whose maps, kernels and pools fit one another and the core.
void draw_windows(Registers& values, const CoreVariant& variant, Corner corner,
                  RandomWords& random);

}  // namespace neuristor
