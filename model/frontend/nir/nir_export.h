// A trained network as a NIR graph, which gives the same outputs under forward Euler.
#pragma once

#include "model/backend/lanes/network.h"
#include "model/hdf5/hdf5_tree.h"

namespace neuristor {

// The graph's step is the circuit's. It takes the input in each step that injects it, and 0 in the
// others, and gives spikes as 1. Throws an Error that names what NIR cannot express.
[[nodiscard]] Hdf5Tree network_to_nir(const Network& network);

}  // namespace neuristor
