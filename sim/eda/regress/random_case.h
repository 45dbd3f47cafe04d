// One case of the regression: random registers, events, stray writes, stalls and resets.
#pragma once

#include <cstdint>

#include "sim/eda/lockstep/testbench.h"
#include "sim/eda/regress/random_tiles.h"

namespace neuristor {

// The same arguments give the same case. Makes `tiles` fit it.
[[nodiscard]] BatchPlan random_case(const CoreVariant& variant, std::uint64_t seed,
                                    std::uint64_t index, RandomTiles& tiles);

}  // namespace neuristor
