// The order in which a graph's nodes run within a step.
#pragma once

#include "model/backend/nodes/node_graph.h"

namespace neuristor {

// A node that runs before one of its sources gets that source's output of the step before. This
// happens only where a loop has no delay of its own: a Delay knows its output when a step begins,
// so its targets need not wait for it.
struct Schedule {
  std::vector<int> order;
  // Delays that close a loop although some of their lines have no delay. There, those take a step.
  std::vector<int> stretched_delays{};
};

[[nodiscard]] Schedule schedule_of(const NodeGraph& graph, double dt_s);

}  // namespace neuristor
