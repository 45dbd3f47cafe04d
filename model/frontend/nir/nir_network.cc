#include "model/frontend/nir/nir_network.h"

#include <set>
#include <span>
#include <vector>

#include "model/backend/fixed/leaky_datapath.h"
#include "model/backend/nodes/node_kernel.h"
#include "model/frontend/nir/core_layers.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/obstacles.h"

namespace neuristor {
namespace {

Population population_at(const NodeGraph& nodes, int index) {
  if (index == kConstantNode)
    return {.name = "(constant)",
            .model = "Threshold",
            .size = 1,
            .title = "the source of delayed biases",
            .gives_spikes = true};
  const GraphNode& node = nodes.nodes[index];
  const auto* model = std::get_if<NeuronModel>(&node.function);
  return {.name = node.name,
          .model = node.type,
          .size = node.outputs,
          .title = node.title(),
          .gives_spikes = model != nullptr ? model->spikes()
                                           : std::holds_alternative<Comparator>(node.function)};
}

// The populations that reach a node, each with the last weights on its way, or 0 for none.
std::set<std::pair<int, int>> routes_to(const NodeGraph& nodes, const std::set<int>& populations,
                                        int target) {
  std::set<std::pair<int, int>> seen;
  std::set<std::pair<int, int>> routes;
  for (std::vector<std::pair<int, int>> open{{target, 0}}; !open.empty();) {
    const auto [node, weights] = open.back();
    open.pop_back();
    for (const int source : nodes.nodes[node].sources) {
      const bool has_weights = std::holds_alternative<Synapses>(nodes.nodes[source].function);
      const std::pair route{source, weights == 0 && has_weights ? source : weights};
      if (populations.contains(source)) {
        routes.insert(route);
      } else if (seen.insert(route).second) {
        open.push_back(route);
      }
    }
  }
  return routes;
}

std::vector<Projection> projections_of(const ImportedGraph& imported, std::span<const int> layers) {
  const NodeGraph& nodes = imported.graph;
  std::set<int> populations(layers.begin(), layers.end());
  populations.erase(kConstantNode);
  populations.insert({0, nodes.output});
  populations.insert(nodes.other_outputs.begin(), nodes.other_outputs.end());
  std::vector<Projection> projections;
  for (const int target : populations) {
    for (const auto& [source, weights] : routes_to(nodes, populations, target)) {
      Projection projection{nodes.nodes[source].name, nodes.nodes[target].name, "direct"};
      if (const auto* synapses = std::get_if<Synapses>(&nodes.nodes[weights].function)) {
        projection.kind = synapses->is_dense() ? "dense" : "convolution";
        projection.weights = imported.weights[synapses->matrix].size();
      }
      projections.push_back(projection);
    }
  }
  return projections;
}

// Each node of weights is one matrix, whose rows span the most that they could get.
std::vector<TileMatrix> matrices_of(const ImportedGraph& imported, double input_range) {
  const std::vector<double> bounds =
      bounds_of(imported.graph, imported.weights, input_range).of_rows;
  std::vector<TileMatrix> matrices;
  for (const int node : imported.graph.nodes_of<Synapses>()) {
    const auto& synapses = std::get<Synapses>(imported.graph.nodes[node].function);
    const MatrixView size = view(imported.weights[synapses.matrix]);
    matrices.push_back({{.input_channels = size.columns, .columns = size.rows},
                        synapses.windows.positions,
                        bounds[synapses.matrix]});
  }
  return matrices;
}

// For a graph that the core cannot run.
CoreLayers as_it_stands(const ImportedGraph& imported, double input_range, std::string obstacle) {
  const NodeGraph& nodes = imported.graph;
  CoreLayers layers{.nodes = nodes.nodes_of<NeuronModel>(),
                    .weights = imported.weights,
                    .matrices = matrices_of(imported, input_range),
                    .obstacle = std::move(obstacle)};
  for (const int output : nodes.other_outputs) {
    layers.other_outputs.push_back(
        {nodes.nodes[output].name, static_cast<int>(layers.nodes.size())});
    layers.nodes.push_back(output);
  }
  return layers;
}

}  // namespace

LoadedNetwork network_of(const ImportedGraph& imported, const Experiment& experiment) {
  const NodeGraph& nodes = imported.graph;
  const GraphSettings& settings = experiment.graph;
  CoreLayers core = core_layers(imported, settings);
  if (!core.obstacle.empty()) core = as_it_stands(imported, settings.input_range, core.obstacle);
  const std::vector<int>& layers = core.nodes;
  NetworkGraph graph{
      .input = population_at(nodes, 0),
      .output = population_at(nodes, nodes.output),
      .projections = projections_of(imported, layers),
      .matrices = core.matrices,
      .wiring = core.network.wiring,
      .other_outputs = core.other_outputs,
      .ranges = Ranges::kBounded,
      .steps = experiment.circuit.steps,
      .step_us = nodes.has_time() ? settings.dt_s * 1e6 : experiment.events.bin_ms * 1e3,
      .streams = experiment.circuit.streams,
      .has_unequal_steps = graph_takes_sequences(experiment),
      .kernel = node_kernel(nodes, settings, layers),
      .obstacles = obstacles_of(experiment),
      .membrane_label = "v (the graph's units)",
      .silence_advice = fmt::format(
          "; check the step (--dt is {:g} s), the number of steps and the size of the inputs",
          settings.dt_s)};
  for (const int node : layers) graph.layers.push_back(population_at(nodes, node));
  for (const int node : nodes.nodes_of<Synapses>()) {
    if (nodes.nodes[node].type != "Linear")
      graph.other_parameters += std::get<Synapses>(nodes.nodes[node].function).bias.size();
  }
  if (!nodes.gives_spikes()) graph.silence = "every output stayed at rest";
  if (core.obstacle.empty()) {
    if (layers.back() == nodes.output) graph.output.reset();
    graph.datapath = leaky_datapath({core.network.layers, graph.steps});
    graph.kernel =
        lowered_kernel(graph.kernel, imported.weights, std::move(core.network), settings);
  } else {
    graph.obstacles.fixed = graph.obstacles.rtl = fmt::format(
        "the core cannot run this graph, since {}; use the float or crossbar level", core.obstacle);
  }
  return {std::move(graph), std::move(core.weights)};
}

}  // namespace neuristor
