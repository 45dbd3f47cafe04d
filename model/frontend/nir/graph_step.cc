#include "model/frontend/nir/graph_step.h"

#include "model/backend/nodes/node_schedule.h"
#include "model/base/warning.h"

namespace neuristor {

TimeConstant shortest_time_constant(const NodeGraph& graph) {
  TimeConstant shortest;
  for (const int node : graph.nodes_of<NeuronModel>()) {
    const auto& model = std::get<NeuronModel>(graph.nodes[node].function);
    for (const Eigen::ArrayXd* taus_s : {&model.tau_syn_s, &model.tau_mem_s}) {
      if ((*taus_s < shortest.tau_s).any()) shortest = {taus_s->minCoeff(), node};
    }
  }
  return shortest;
}

void warn_of_step(const NodeGraph& graph, double dt_s) {
  if (graph.stated_dt_s && !is_same_time(*graph.stated_dt_s, dt_s)) {
    warn(
        "the step is {0:g} s, as asked, but the graph's metadata has a dt of {1:g} s; use that "
        "with --dt {1:g}",
        dt_s, *graph.stated_dt_s);
  }
  for (const int node : graph.nodes_of<Delay>()) {
    const auto& delay = std::get<Delay>(graph.nodes[node].function);
    const Eigen::ArrayXd rounded_s = delay.steps(dt_s) * dt_s;
    for (Eigen::Index line = 0; line < rounded_s.size(); ++line) {
      if (is_same_time(delay.delay_s[line], rounded_s[line])) continue;
      warn("{} has a delay of {:g} s, which is rounded to {:g} s; give a --dt that divides it",
           graph.nodes[node].title(), delay.delay_s[line], rounded_s[line]);
      break;
    }
  }
  for (const int node : schedule_of(graph, dt_s).stretched_delays) {
    warn(
        "{} closes a loop, so there its delays of 0 steps take 1; give each line a delay of at "
        "least a step",
        graph.nodes[node].title());
  }
}

}  // namespace neuristor
