// A network as the C driver takes it.
#pragma once

#include <span>
#include <string>

#include "model/frontend/toml/experiment.h"
#include "model/ir/core_program.h"

namespace neuristor {

// The text of neuristor_network.h. `conversion_cycles` has a number for each layer.
[[nodiscard]] std::string driver_header(const Experiment& experiment, const CoreProgram& program,
                                        std::span<const int> conversion_cycles);

}  // namespace neuristor
