// Weights that a user has trained elsewhere.
#pragma once

#include <filesystem>
#include <span>

#include "model/store/run_tensors.h"

namespace neuristor {

// The matrices layers.0.weight, layers.1.weight and so on, from safetensors or npz, in any float
// type. A convolution's may have four axes. Warns of other tensors, such as biases.
[[nodiscard]] Weights read_weights(const std::filesystem::path& path,
                                   std::span<const WeightSlot> slots);

}  // namespace neuristor
