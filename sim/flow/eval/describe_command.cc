#include "sim/flow/eval/describe_command.h"

#include <optional>
#include <string>
#include <vector>

#include "model/frontend/toml/toml_network.h"
#include "sim/flow/eval/backend.h"

namespace neuristor {
namespace {

Json graph_to_json(const NetworkGraph& graph) {
  std::vector<Population> populations{graph.input};
  populations.insert(populations.end(), graph.layers.begin(), graph.layers.end());
  if (graph.output) populations.push_back(*graph.output);

  Json result{
      {"populations", Json::array()}, {"projections", Json::array()}, {"steps", graph.steps}};
  for (const auto& [name, layer] : graph.other_outputs) {
    if (name != graph.layers[layer].name)
      populations.push_back({name, "Output", graph.layers[layer].size});
  }
  for (const Population& each : populations) {
    result["populations"].push_back(
        {{"name", each.name}, {"model", each.model}, {"size", each.size}});
    if (each.pool > 1) result["populations"].back()["pool"] = each.pool;
  }
  for (const Projection& each : graph.projections) {
    result["projections"].push_back({{"source", each.source},
                                     {"target", each.target},
                                     {"kind", each.kind},
                                     {"weights", each.weights}});
    if (each.is_plastic) result["projections"].back()["plastic"] = *each.is_plastic;
  }
  for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed, Level::kRtl}) {
    const std::string reason = Backend::at(level).obstacle(graph.obstacles);
    result["levels"][name_of(level)] = {{"supported", reason.empty()}, {"reason", reason}};
  }
  return result;
}

Experiment experiment_to_describe(const RunQuery& query) {
  const Experiment experiment = load_experiment(query.run, query.overrides);
  return experiment.data.path.empty() ? experiment : resolve_experiment(query.run, query.overrides);
}

}  // namespace

Json describe_command(const RunQuery& query) {
  std::optional<RunFolder> run;
  if (RunFolder::is_run(query.run)) run = RunFolder::open(query.run);
  const Experiment experiment =
      run ? experiment_with(*run, query.overrides) : experiment_to_describe(query);
  warn_of_unread(users_settings(query.run, query.overrides), readers_of_run(experiment),
                 &experiment);
  return graph_to_json(run ? load_graph(*run, experiment) : network_of(experiment));
}

}  // namespace neuristor
