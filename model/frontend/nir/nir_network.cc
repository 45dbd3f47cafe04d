#include "model/frontend/nir/nir_network.h"

#include <set>
#include <span>
#include <vector>

#include "model/backend/fixed/leaky_datapath.h"
#include "model/backend/nodes/node_kernel.h"
#include "model/frontend/nir/core_layers.h"
#include "model/frontend/toml/obstacles.h"

namespace neuristor {
namespace {

Population population_at(const NodeGraph& nodes, int index) {
  const GraphNode& node = nodes.nodes[index];
  return {.name = node.name, .model = node.type, .size = node.outputs, .title = node.title()};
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
  populations.insert({0, nodes.output});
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

// A graph comes without data, so each converter spans the most that its inputs could give it.
std::vector<TileMatrix> matrices_of(const ImportedGraph& imported, double input_range) {
  const std::vector<double> bounds = input_bounds(imported.graph, imported.weights, input_range);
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

LeakyChain leaky_chain(const NodeGraph& nodes, std::span<const ChainLayer> layers,
                       const Experiment& experiment) {
  LeakyChain chain{.steps = experiment.circuit.steps};
  for (const ChainLayer& layer : layers) {
    chain.layers.push_back(
        {nodes.nodes[layer.neurons].title(), discretise(nodes, layer, experiment.graph),
         std::get<Synapses>(nodes.nodes[layer.weights].function).bias, !layer.filters.empty()});
  }
  return chain;
}

}  // namespace

NetworkGraph network_of(const ImportedGraph& imported, const Experiment& experiment) {
  const NodeGraph& nodes = imported.graph;
  const GraphSettings& settings = experiment.graph;
  const CoreChain chain = core_chain(nodes);
  // Filters are a part of the core's neurons, so they are no layers.
  std::vector<int> layers = nodes.nodes_of<NeuronModel>();
  for (const ChainLayer& layer : chain.layers) {
    for (const int filter : layer.filters) std::erase(layers, filter);
  }

  NetworkGraph graph{
      .input = population_at(nodes, 0),
      .output = population_at(nodes, nodes.output),
      .projections = projections_of(imported, layers),
      .matrices = matrices_of(imported, settings.input_range),
      .ranges = Ranges::kBounded,
      .steps = experiment.circuit.steps,
      .step_us = nodes.has_time() ? settings.dt_s * 1e6 : experiment.events.bin_ms * 1e3,
      .kernel = node_kernel(nodes, settings, layers),
      .obstacles = obstacles_of(experiment),
      .membrane_label = "v (the graph's units)",
      .silence_advice = fmt::format(
          "; check the step (--dt is {:g} s), the number of steps and the size of the inputs",
          settings.dt_s)};
  for (const int node : layers) graph.layers.push_back(population_at(nodes, node));
  if (!nodes.gives_spikes()) graph.silence = "every output stayed at rest";
  if (chain.obstacle.empty()) {
    graph.datapath = leaky_datapath(leaky_chain(nodes, chain.layers, experiment));
  } else {
    graph.obstacles.fixed = graph.obstacles.rtl = fmt::format(
        "the core runs only chains of dense layers, and {}; use the float or crossbar level",
        chain.obstacle);
  }
  return graph;
}

}  // namespace neuristor
