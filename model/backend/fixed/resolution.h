// Whether the converters resolve what samples give them. A graph's are set without data, for the
// most that could come, so real signals may be lost in their rounding.
#pragma once

#include "model/backend/fixed/core_program.h"
#include "model/backend/nodes/node_graph.h"

namespace neuristor {

// Looks at a few of the samples, which are evenly spaced. Warns of inputs that are mostly under one
// DAC step, and of neurons whose sums are mostly under one ADC step but large enough to matter.
void warn_of_coarse_converters(const NodeGraph& graph, const GraphSettings& settings, const MappedNetwork& chip,
                               const CoreProgram& program, const Dataset& samples);

}  // namespace neuristor
