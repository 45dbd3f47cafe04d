// A graph's matrices on tiles.
#pragma once

#include "model/backend/nodes/node_graph.h"
#include "model/ir/mapping.h"

namespace neuristor {

// A graph comes without data, so each converter spans the most that its inputs could give it. The
// chip's own circuit, which describes MIF neurons, is not used.
[[nodiscard]] MappedNetwork map_to_chip(const NodeGraph& graph, const Weights& weights, double input_range,
                               const TileSettings& settings, std::uint64_t seed, int threads);

}  // namespace neuristor
