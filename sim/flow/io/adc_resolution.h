// Finds how many ADC bits a graph with a loop needs. One rounding that moves a spike goes round
// the loop, and may change every spike after it.
#pragma once

#include <string>

#include "model/frontend/nir/nir_import.h"
#include "model/frontend/toml/experiment.h"
#include "sim/flow/context.h"

namespace neuristor {

// Raises converters.adc_bits if the fixed level otherwise gives other classes than the crossbar
// level, and says so. It gives nothing if it changed nothing.
[[nodiscard]] std::string fit_adc_bits(const ImportedGraph& imported, Experiment& experiment,
                                       const Context& context);

}  // namespace neuristor
