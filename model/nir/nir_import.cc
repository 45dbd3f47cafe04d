#include "neuristor/nir/nir_import.h"

#include <fmt/ranges.h>

#include <set>

#include "neuristor/base/files.h"
#include "neuristor/base/text.h"
#include "neuristor/nir/nir_nodes.h"

namespace neuristor {
namespace {

using Names = std::vector<std::string>;

std::string only_node(const NirGraph& nir, std::string_view type, const std::string& file) {
  Names found;
  for (const auto& [name, node] : nir.nodes) {
    if (node.type == type) found.push_back(name);
  }
  if (found.size() != 1) throw Error("{}: has {} {} nodes, expected 1", file, found.size(), type);
  return found[0];
}

std::map<std::string, std::set<std::string>> targets_of(const NirGraph& nir,
                                                        const std::string& file) {
  Names names;
  for (const auto& [name, node] : nir.nodes) names.push_back(name);
  std::map<std::string, std::set<std::string>> targets;
  for (const auto& edge : nir.edges) {
    for (const std::string& end : edge) {
      if (nir.nodes.contains(end)) continue;
      throw Error("{}: an edge names the node {}, which does not exist; did you mean {}?", file,
                  end, nearest(end, names));
    }
    if (nir.nodes.at(edge[1]).type == "Input") throw Error("{}: an edge enters the Input", file);
    targets[edge[0]].insert(edge[1]);
  }
  return targets;
}

// A search in depth, reversed: only an edge that closes a cycle leads to an earlier node.
Names in_running_order(const NirGraph& nir, const std::string& file) {
  auto unvisited = targets_of(nir, file);
  Names path{only_node(nir, "Input", file)};
  std::set<std::string> seen{path[0]};
  Names order;
  while (!path.empty()) {
    std::set<std::string>& targets = unvisited[path.back()];
    if (targets.empty()) {
      order.push_back(path.back());
      path.pop_back();
    } else if (const std::string next = targets.extract(targets.begin()).value();
               seen.insert(next).second) {
      path.push_back(next);
    }
  }
  for (const auto& [name, node] : nir.nodes) {
    if (seen.contains(name)) continue;
    throw Error("{}: no edges lead from the Input to node {} ({})", file, name, node.type);
  }
  std::ranges::reverse(order);
  return order;
}

void check_sizes(const Graph& graph, const std::string& file) {
  for (const GraphNode& node : graph.nodes) {
    for (const int source : node.sources) {
      const GraphNode& from = graph.nodes[source];
      if (from.outputs == node.inputs) continue;
      throw Error("{}: {} takes {} values, but {} gives it {}", file, node.title(), node.inputs,
                  from.title(), from.outputs);
    }
  }
}

// Each node may be small enough, and all of them too much.
void check_total(const Graph& graph, const Weights& weights, double& total,
                 const std::string& file) {
  constexpr double kMostValues = 1 << 27;
  const GraphNode& node = graph.nodes.back();
  total += 16.0 * node.outputs;
  if (const auto* pool = std::get_if<Pool>(&node.function)) {
    total += static_cast<double>(pool->windows.taps.size());
  }
  if (const auto* synapses = std::get_if<Synapses>(&node.function)) {
    total += static_cast<double>(std::ssize(synapses->windows.taps) + weights.back().size());
  }
  if (total > kMostValues) {
    throw Error("{}: {} takes the graph past the limit of {:.0f} values", file, node.title(),
                kMostValues);
  }
}

}  // namespace

ImportedGraph import_nir(const fs::path& path) {
  constexpr std::size_t kLimitBytes = std::size_t{1} << 30;
  return import_nir(parse_hdf5(read_file(path, kLimitBytes), path), path);
}

ImportedGraph import_nir(const Hdf5Tree& tree, const std::string& file) {
  ImportedGraph result{{}, {}, nir_graph_of(tree, file)};
  auto& [graph, weights, nir] = result;

  const std::string output = only_node(nir, "Output", file);
  const Names order = in_running_order(nir, file);
  std::map<std::string, int> index_of;
  for (const std::string& name : order) index_of.emplace(name, index_of.size());
  std::vector<std::set<int>> sources(order.size());
  for (const auto& [from, to] : nir.edges) sources[index_of[to]].insert(index_of[from]);

  std::vector<Shape> shapes;
  double total = 0;
  for (const std::string& name : order) {
    const std::set<int>& from = sources[shapes.size()];
    GraphNode& node = graph.nodes.emplace_back(GraphNode{
        .name = name, .type = nir.nodes[name].type, .sources = {from.begin(), from.end()}});
    NirFields fields(nir.nodes[name], fmt::format("{}: {}", file, node.title()));
    const Shape input = from.empty() ? fields.integers("shape", 1) : shapes[*from.begin()];
    node.inputs = size_of(input, fields.place());
    BuiltNode built = build_node(fields, input, weights);
    node.outputs = size_of(built.shape, fields.place());
    node.function = std::move(built.function);
    shapes.push_back(built.shape);
    check_total(graph, weights, total, file);
  }
  check_sizes(graph, file);
  graph.output = index_of[output];
  return result;
}

}  // namespace neuristor
