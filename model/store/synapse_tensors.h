// What a spiking network has learnt, as tensors.
#pragma once

#include "model/backend/spiking/evaluation.h"
#include "model/store/safetensors.h"

namespace neuristor {

[[nodiscard]] TensorFile knowledge_to_tensors(const SpikingNetwork& network,
                                              const Knowledge& knowledge);

// Throws an Error if the file is of other synapses than the network's.
[[nodiscard]] Knowledge knowledge_from_tensors(const TensorFile& file,
                                               const SpikingNetwork& network);

}  // namespace neuristor
