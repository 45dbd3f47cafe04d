// What a spiking network has learnt, as tensors.
#pragma once

#include "model/learning/local/evaluation.h"
#include "model/store/safetensors.h"

namespace neuristor {

[[nodiscard]] TensorFile synapses_to_tensors(const SpikingNetwork& network,
                                             const LearnedWeights& learned);

// Throws an Error if the file is of other synapses than the network's.
[[nodiscard]] LearnedWeights synapses_from_tensors(const TensorFile& file,
                                                   const SpikingNetwork& network);

}  // namespace neuristor
