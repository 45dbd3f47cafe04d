#include "model/backend/nodes/node_schedule.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

namespace neuristor {
namespace {

using Targets = std::vector<std::vector<int>>;  // Of each node.

// How much an edge needs to act within the step. A loop is cut at the edge that needs it least.
enum class Urgency : std::uint8_t {
  kToOutput,       // On the way from the input to the output.
  kInDelayedLoop,  // Its loop must take no longer than the delay.
  kOrdinary,
  kPartlyDelayed,  // It leaves a Delay, and a cut would touch only the lines with no delay.
  kDelayed,
};
using Urgencies = std::map<std::pair<int, int>, Urgency>;  // By an edge's source and target.

// Its nodes from `last` back to `first`, or none.
std::vector<int> shortest_path(const Targets& targets, int first, int last) {
  std::vector<int> previous(targets.size(), -1);
  previous[first] = first;
  std::vector<int> reached{first};
  for (std::size_t next = 0; next < reached.size() && previous[last] < 0; ++next) {
    for (const int target : targets[reached[next]]) {
      if (previous[target] >= 0) continue;
      previous[target] = reached[next];
      reached.push_back(target);
    }
  }
  if (previous[last] < 0) return {};
  std::vector<int> path{last};
  while (path.back() != first) path.push_back(previous[path.back()]);
  return path;
}

Urgencies urgencies_of(const NodeGraph& graph, double dt_s) {
  Urgencies urgencies;
  Targets targets(graph.nodes.size());
  std::vector<bool> leads_to_output(graph.nodes.size());
  leads_to_output[graph.output] = true;
  for (int node = static_cast<int>(graph.nodes.size()) - 1; node >= 0; --node) {
    for (const int source : graph.nodes[node].sources) {
      const bool is_to_output = source < node && leads_to_output[node];
      if (is_to_output) leads_to_output[source] = true;
      urgencies[{source, node}] = is_to_output ? Urgency::kToOutput : Urgency::kOrdinary;
      targets[source].push_back(node);
    }
  }
  for (const int delay : graph.nodes_of<Delay>()) {
    const Eigen::ArrayXd steps = std::get<Delay>(graph.nodes[delay].function).steps(dt_s);
    if (steps.maxCoeff() == 0) continue;
    for (const int target : targets[delay]) {
      urgencies[{delay, target}] =
          steps.minCoeff() > 0 ? Urgency::kDelayed : Urgency::kPartlyDelayed;
      const std::vector<int> loop = shortest_path(targets, target, delay);
      for (std::size_t at = 1; at < loop.size(); ++at) {
        Urgency& urgency = urgencies[{loop[at], loop[at - 1]}];
        if (urgency == Urgency::kOrdinary) urgency = Urgency::kInDelayedLoop;
      }
    }
  }
  return urgencies;
}

// Each node comes after those that lead to it. The edges have no loop.
std::vector<int> sorted_by_edges(const Targets& targets) {
  std::vector<int> awaited(targets.size());
  for (const std::vector<int>& own : targets) {
    for (const int target : own) ++awaited[target];
  }
  std::vector<int> order;
  for (int node = 0; node < std::ssize(targets); ++node) {
    if (awaited[node] == 0) order.push_back(node);
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const int target : targets[order[next]]) {
      if (--awaited[target] == 0) order.push_back(target);
    }
  }
  return order;
}

}  // namespace

Schedule schedule_of(const NodeGraph& graph, double dt_s) {
  Schedule schedule{std::vector<int>(graph.nodes.size())};
  std::iota(schedule.order.begin(), schedule.order.end(), 0);
  if (graph.nodes_of<Delay>().empty()) return schedule;

  // Of edges that are equally urgent, one that leads back in the graph's own order is cut.
  std::set<std::tuple<Urgency, bool, int, int>> edges;
  for (const auto& [edge, urgency] : urgencies_of(graph, dt_s)) {
    const auto [source, target] = edge;
    if (urgency != Urgency::kDelayed) edges.emplace(urgency, source >= target, source, target);
  }
  Targets kept(graph.nodes.size());
  for (const auto& [urgency, leads_back, source, target] : edges) {
    if (shortest_path(kept, target, source).empty()) {
      kept[source].push_back(target);
    } else if (urgency == Urgency::kPartlyDelayed) {
      schedule.stretched_delays.push_back(source);
    }
  }
  schedule.order = sorted_by_edges(kept);
  return schedule;
}

}  // namespace neuristor
