#include "model/frontend/nir/nir_import.h"

#include <fmt/ranges.h>

#include <exception>
#include <set>

#include "model/base/files.h"
#include "model/base/text.h"
#include "model/frontend/nir/nir_file.h"
#include "model/frontend/nir/nir_metadata.h"
#include "model/frontend/nir/nir_nodes.h"

namespace neuristor {
namespace {

using Names = std::vector<std::string>;

Names nodes_of_type(const NirGraph& nir, std::string_view type) {
  Names found;
  for (const auto& [name, node] : nir.nodes) {
    if (node.type == type && !node.is_nested) found.push_back(name);
  }
  return found;
}

std::string only_input(const NirGraph& nir, const std::string& file) {
  const Names found = nodes_of_type(nir, "Input");
  if (found.size() != 1) throw Error("{}: has {} Input nodes, expected 1", file, found.size());
  return found[0];
}

// The class comes from the Output that is named as the main one, or else from the last to be
// reached.
void choose_outputs(const NirGraph& nir, ImportedGraph& imported, const std::string& file) {
  NodeGraph& graph = imported.graph;
  const Names names = nodes_of_type(nir, "Output");
  if (names.empty()) throw Error("{}: has 0 Output nodes, expected at least 1", file);
  std::vector<int>& outputs = graph.other_outputs;
  for (int index = 0; const GraphNode& node : graph.nodes) {
    if (std::ranges::count(names, node.name) > 0) outputs.push_back(index);
    ++index;
  }
  auto main = std::ranges::find_if(outputs, [&](int node) {
    return is_one_of(lower_case(graph.nodes[node].name), {"output", "out"});
  });
  if (main == outputs.end()) {
    main =
        std::ranges::max_element(outputs, {}, [&](int node) { return graph.nodes[node].sources; });
    if (outputs.size() > 1) {
      imported.guesses.push_back(fmt::format(
          "it has {} Output nodes, and the class is taken from {}; name the right one output",
          outputs.size(), graph.nodes[*main].name));
    }
  }
  graph.output = *main;
  outputs.erase(main);
}

Grid grid_of(const Shape& shape, int size) {
  if (shape.size() == 2) return {shape[0], 1, shape[1]};
  return shape.size() == 3 ? Grid{shape[0], shape[1], shape[2]} : Grid{size};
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
    if (const NirNode& to = nir.nodes.at(edge[1]); to.type == "Input" && !to.is_nested) {
      throw Error("{}: an edge enters the Input", file);
    }
    targets[edge[0]].insert(edge[1]);
  }
  return targets;
}

// A search in depth, reversed: only an edge that closes a cycle leads to an earlier node. A loop
// that the Input does not reach may drive itself, by a bias. Its search starts where a shape is
// stated.
Names in_order_from_input(Hdf5Tree& tree, const NirGraph& nir, const std::string& file) {
  auto unvisited = targets_of(nir, file);
  std::set<std::string> seen;
  Names order;
  const auto search = [&](const std::string& root) {
    seen.insert(root);
    for (Names path{root}; !path.empty();) {
      std::set<std::string>& targets = unvisited[path.back()];
      if (targets.empty()) {
        order.push_back(path.back());
        path.pop_back();
      } else if (const std::string next = targets.extract(targets.begin()).value();
                 seen.insert(next).second) {
        path.push_back(next);
      }
    }
  };
  const std::string input = only_input(nir, file);
  search(input);
  order.pop_back();
  std::set<std::string> fed{input};
  for (const auto& [from, to] : nir.edges) fed.insert(to);
  const bool are_all_fed = fed.size() == nir.nodes.size();
  for (const auto& [name, node] : nir.nodes) {
    NirFields fields(tree.at(node.path), fmt::format("{}: node {} ({})", file, name, node.type));
    if (are_all_fed && !seen.contains(name) && stated_input(fields)) search(name);
  }
  for (const auto& [name, node] : nir.nodes) {
    if (seen.contains(name)) continue;
    throw Error("{}: no edges lead from the Input to node {} ({})", file, name, node.type);
  }
  order.push_back(input);
  std::ranges::reverse(order);
  return order;
}

void check_sizes(const NodeGraph& graph, const std::string& file) {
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
void check_total(const NodeGraph& graph, const Weights& weights, double& total,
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

// A Flatten that was exported with a batch counts the batch's axes among its own.
void renumber_axes(NirFields& flatten, const Shape& input, int batch_axes) {
  if (flatten.has("input_type") && flatten.numbers("input_type").numbers.size() <= input.size()) {
    return;
  }
  const int axes = static_cast<int>(input.size()) + batch_axes;
  for (const auto& [name, usual] : {std::pair{"start_dim", 1}, {"end_dim", -1}}) {
    const int axis = flatten.integer(name, -axes, usual);
    const int own = std::max((axis < 0 ? axis + axes : axis) - batch_axes, 0);
    flatten.set(name, {.numbers = {static_cast<double>(own)}});
  }
}

struct Reading {
  ImportedGraph imported;
  bool has_spare_axes = false;  // Some weights get more axes than they take.
};

// Builds the nodes for an Input that has lost its first `batch_axes` axes.
Reading read_nodes(Hdf5Tree tree, const NirGraph& nir, const Shape& declared, int batch_axes,
                   const std::string& file) {
  const Names order = in_order_from_input(tree, nir, file);
  std::map<std::string, int> index_of;
  for (const std::string& name : order) index_of.emplace(name, index_of.size());
  std::vector<std::multiset<int>> sources(order.size());
  for (const auto& [from, to] : nir.edges) sources[index_of[to]].insert(index_of[from]);

  Reading reading{{{}, {}, std::move(tree), nir.guesses}};
  auto& [graph, weights, completed, guesses] = reading.imported;
  std::vector<Shape> shapes;
  double total = 0;
  for (const std::string& name : order) {
    const std::multiset<int>& from = sources[shapes.size()];
    const NirNode& listed = nir.nodes.at(name);
    GraphNode& node = graph.nodes.emplace_back(
        GraphNode{.name = name, .type = listed.type, .sources = {from.begin(), from.end()}});
    NirFields fields(completed.at(listed.path), fmt::format("{}: {}", file, node.title()));
    Shape input(declared.begin() + batch_axes, declared.end());
    if (!from.empty()) {
      input = *from.begin() < std::ssize(shapes) ? shapes[*from.begin()]
                                                 : stated_input(fields).value_or(input);
    }
    if (batch_axes > 0 && node.type == "Flatten") renumber_axes(fields, input, batch_axes);
    node.inputs = size_of(input, fields.place());
    BuiltNode built = build_node(fields, input, weights);
    node.outputs = size_of(built.shape, fields.place());
    node.function = std::move(built.function);
    node.grid = grid_of(built.shape, node.outputs);
    shapes.push_back(built.shape);
    check_total(graph, weights, total, file);
    reading.has_spare_axes |= std::holds_alternative<Synapses>(node.function) &&
                              input.size() >= fields.numbers("weight").shape.size();
  }
  check_sizes(graph, file);
  choose_outputs(nir, reading.imported, file);
  return reading;
}

// Shapes in NIR have no batch axis, but an exporter that traces a batch may leave one in. It shows
// in that the nodes fit only without it or, for a batch of one, that they fit better.
ImportedGraph read_without_batch(Hdf5Tree tree, const NirGraph& nir, const std::string& file) {
  const std::string input = only_input(nir, file);
  const std::string title = GraphNode{.name = input, .type = "Input", .sources = {}}.title();
  const Shape declared =
      NirFields(tree.at(nir.nodes.at(input).path), file + ": " + title).integers("shape", 1);
  constexpr int kMostBatchAxes = 2;  // Steps and samples.
  const int most_axes = std::min(static_cast<int>(declared.size()) - 1, kMostBatchAxes);
  if (most_axes == 0) return read_nodes(std::move(tree), nir, declared, 0, file).imported;

  std::optional<Reading> best;
  std::exception_ptr first_fault;
  for (int axes = 0; axes <= most_axes; ++axes) {
    if (best && (!best->has_spare_axes || declared[axes - 1] != 1)) break;
    try {
      Reading reading = read_nodes(tree, nir, declared, axes, file);
      if (!best && axes > 0) {
        reading.imported.guesses.push_back(fmt::format(
            "{} has the shape {}, which the nodes do not fit, so it is taken as a batch of "
            "inputs of the shape {}; export the graph without its batch axis",
            title, declared, std::span(declared).subspan(axes)));
      }
      best = std::move(reading);
    } catch (const Error&) {
      if (!first_fault) first_fault = std::current_exception();
    }
  }
  if (!best) std::rethrow_exception(first_fault);
  return std::move(best->imported);
}

void note_infinite_gains(ImportedGraph& imported) {
  for (const int index : imported.graph.nodes_of<NeuronModel>()) {
    const GraphNode& node = imported.graph.nodes[index];
    const auto& model = std::get<NeuronModel>(node.function);
    if (!model.r.isInf().any() && !model.w_in.isInf().any()) continue;
    imported.guesses.push_back(fmt::format(
        "{} has an infinite gain and time constant, as snnTorch writes a decay factor of 1, so it "
        "adds its whole input in each step and does not leak",
        node.title()));
  }
}

}  // namespace

ImportedGraph import_nir(const fs::path& path) {
  constexpr std::size_t kLimitBytes = std::size_t{1} << 30;
  constexpr std::string_view kAdvice = "the file looks unfinished, so write or copy it again";
  const std::string bytes = read_file(path, kLimitBytes);
  if (bytes.empty()) throw Error("{}: is empty; {}", path.string(), kAdvice);
  Hdf5Tree tree;
  try {
    tree = parse_hdf5(bytes, path);
  } catch (const Error& damage) {
    if (std::string_view(damage.what()).find("truncated file") == std::string_view::npos) throw;
    throw Error("{}; {}", damage.what(), kAdvice);
  }
  return import_nir(std::move(tree), path);
}

ImportedGraph import_nir(Hdf5Tree tree, const std::string& file) {
  const NirGraph nir = nir_graph_of(tree, file);
  ImportedGraph imported = read_without_batch(std::move(tree), nir, file);
  note_infinite_gains(imported);
  imported.graph.stated_dt_s = stated_step_s(imported.completed, imported.guesses);
  if (const Names dropped = drop_unwritable(imported.completed); !dropped.empty()) {
    imported.guesses.push_back(fmt::format(
        "an export will lack {}, since it keeps only texts, booleans, floats and whole numbers "
        "under 2^53; write other values as text",
        fmt::join(dropped, ", ")));
  }
  return imported;
}

}  // namespace neuristor
