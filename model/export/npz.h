// A chip's tiles as a NumPy archive. docs/reference/export.md lists the arrays.
#pragma once

#include <string>

#include "model/crossbar/wires.h"
#include "model/ir/mapping.h"

namespace neuristor {

[[nodiscard]] std::string chip_to_npz(const std::vector<int>& layers, const MappedNetwork& chip,
                                      const WireSettings& wires);

}  // namespace neuristor
