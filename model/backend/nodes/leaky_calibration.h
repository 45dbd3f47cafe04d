// Sets the ranges of an imported graph's converters from samples.
#pragma once

#include "model/backend/nodes/leaky_simulator.h"
#include "model/ir/mapping.h"

namespace neuristor {

// The inputs' range follows from all the samples, unless `stated_input_range` is given. The other
// ranges follow from as many, evenly spread, as run in a few seconds. No row gets more than the
// voltage that the chip had for it.
void calibrate_ranges(const LeakyNetwork& network, MappedNetwork& chip, const Dataset& samples,
                      std::optional<double> stated_input_range, int threads);

}  // namespace neuristor
