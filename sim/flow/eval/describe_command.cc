#include "sim/flow/eval/describe_command.h"

#include <map>
#include <set>

#include "model/base/error.h"
#include "model/frontend/nir/core_layers.h"
#include "model/frontend/nir/nir_import.h"
#include "model/backend/spiking/spiking_network.h"
#include "model/frontend/toml/key_readers.h"

namespace neuristor {
namespace {

Json population(const std::string& name, const std::string& model, int size) {
  return {{"name", name}, {"model", model}, {"size", size}};
}

Json projection(const Json& source, const Json& target, const char* kind, std::int64_t weights) {
  return {
      {"source", source["name"]}, {"target", target["name"]}, {"kind", kind}, {"weights", weights}};
}

std::string layer_name(int layer) { return fmt::format("layer {}", layer); }

Json describe_layers(const Experiment& experiment) {
  const std::vector<LayerShape> shapes = experiment.layer_shapes();
  Json populations = Json::array({population("input", "input", shapes[0].inputs())});
  Json projections = Json::array();
  for (int layer = 0; const LayerShape& shape : shapes) {
    const std::string model =
        experiment.has_threshold_neurons() ? "threshold" : experiment.circuit.model_of(layer);
    populations.push_back(population(layer_name(layer), model, shape.neurons()));
    if (shape.pool > 1) populations.back()["pool"] = shape.pool;
    projections.push_back(projection(populations[layer], populations.back(),
                                     shape.is_dense() ? "dense" : "convolution",
                                     std::int64_t{shape.rows()} * shape.columns));
    ++layer;
  }
  return {{"populations", populations}, {"projections", projections}};
}

Json describe_wiring(const Experiment& experiment) {
  const SpikingNetwork network(experiment.circuit, experiment.spiking, experiment.seed);
  const auto size_of = [&](int layer) { return static_cast<int>(network.layer(layer).size()); };
  Json populations = Json::array({population("input", "input", size_of(0))});
  for (int layer = 1; layer < network.layer_count(); ++layer) {
    populations.push_back(
        population(layer > network.output_layer() ? "inhibitory" : layer_name(layer - 1),
                   network.circuit.model_of(layer - 1), size_of(layer)));
  }
  std::map<std::tuple<int, int, bool>, std::int64_t> counts;
  for (int index = 0; const Synapse& synapse : network.synapses) {
    ++counts[{network.layer_of(synapse.pre), network.layer_of(synapse.post),
              network.is_plastic(index++)}];
  }
  Json projections = Json::array();
  for (const auto& [ends, count] : counts) {
    const auto [source, target, is_plastic] = ends;
    const bool is_full = count == std::int64_t{size_of(source)} * size_of(target);
    projections.push_back(
        projection(populations[source], populations[target], is_full ? "dense" : "sparse", count));
    projections.back()["plastic"] = is_plastic;
  }
  return {{"populations", populations}, {"projections", projections}};
}

bool is_population(const NodeGraph& graph, int node) {
  return node == 0 || node == graph.output ||
         std::holds_alternative<NeuronModel>(graph.nodes[node].function);
}

// The populations that reach a node, each with the last weights on its way, or 0 for none.
std::set<std::pair<int, int>> routes_to(const NodeGraph& graph, int target) {
  std::set<std::pair<int, int>> seen;
  std::set<std::pair<int, int>> routes;
  for (std::vector<std::pair<int, int>> open{{target, 0}}; !open.empty();) {
    const auto [node, weights] = open.back();
    open.pop_back();
    for (const int source : graph.nodes[node].sources) {
      const bool has_weights = std::holds_alternative<Synapses>(graph.nodes[source].function);
      const std::pair route{source, weights == 0 && has_weights ? source : weights};
      if (is_population(graph, source)) {
        routes.insert(route);
      } else if (seen.insert(route).second) {
        open.push_back(route);
      }
    }
  }
  return routes;
}

Json describe_graph(const ImportedGraph& imported) {
  const NodeGraph& graph = imported.graph;
  const auto population_at = [&](int node) {
    return population(graph.nodes[node].name, graph.nodes[node].type, graph.nodes[node].outputs);
  };
  Json result{{"populations", Json::array()}, {"projections", Json::array()}};
  for (int node = 0; node < std::ssize(graph.nodes); ++node) {
    if (!is_population(graph, node)) continue;
    result["populations"].push_back(population_at(node));
    for (const auto& [source, weights] : routes_to(graph, node)) {
      const auto* synapses = std::get_if<Synapses>(&graph.nodes[weights].function);
      const char* kind = synapses != nullptr && synapses->is_dense() ? "dense" : "convolution";
      result["projections"].push_back(projection(
          population_at(source), population_at(node), synapses != nullptr ? kind : "direct",
          synapses != nullptr ? imported.weights[synapses->matrix].size() : 0));
    }
  }
  return result;
}

// These are the checks that the other commands make.
std::string obstacle_at(Level level, const Experiment& experiment) try {
  if (experiment.is_spiking()) check_spiking_level(experiment, level);
  if (level >= Level::kFixed) check_fixed_level(experiment);
  if (level == Level::kRtl) check_rtl_options(experiment, {});
  return "";
} catch (const Error& refusal) {
  return refusal.what();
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

  Json result;
  std::string core_obstacle;
  if (run && experiment.is_graph()) {
    const ImportedGraph imported = import_nir(run->graph_path());
    result = describe_graph(imported);
    core_obstacle = core_chain(imported.graph).obstacle;
  } else {
    result = (experiment.is_spiking() ? describe_wiring : describe_layers)(experiment);
  }
  result["steps"] = experiment.circuit.steps;
  for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed, Level::kRtl}) {
    const std::string reason = level >= Level::kFixed && !core_obstacle.empty()
                                   ? core_obstacle
                                   : obstacle_at(level, experiment);
    result["levels"][name_of(level)] = {{"supported", reason.empty()}, {"reason", reason}};
  }
  return result;
}

}  // namespace neuristor
