// What the core loses of real signals, where its ranges were set without data.
#pragma once

#include <span>

#include "model/ir/core_program.h"

namespace neuristor {

// Warns of clipped inputs and of saturated words.
void warn_of_saturations(const NetworkGraph& graph, std::span<const SignalRanges> ranges);

// Looks at a few of the samples, which are evenly spaced. Warns of inputs that are mostly under one
// DAC step, and of neurons whose sums are mostly under one ADC step but large enough to matter.
void warn_of_coarse_converters(const NetworkGraph& graph, const MappedNetwork& chip,
                               const CoreProgram& program, const Dataset& samples);

}  // namespace neuristor
