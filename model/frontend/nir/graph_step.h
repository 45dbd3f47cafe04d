// How well a step suits a graph.
#pragma once

#include "model/backend/nodes/node_graph.h"

namespace neuristor {

struct TimeConstant {
  double tau_s = INFINITY;
  int node = 0;
};

// No step may be longer.
[[nodiscard]] TimeConstant shortest_time_constant(const NodeGraph& graph);

// Warns if the graph's file names another step, or if a delay does not come out as it is written.
void warn_of_step(const NodeGraph& graph, double dt_s);

}  // namespace neuristor
