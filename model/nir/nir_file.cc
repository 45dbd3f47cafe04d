#include "neuristor/nir/nir_file.h"

#include <algorithm>
#include <set>

#include "neuristor/base/error.h"

namespace neuristor {
namespace {

using Edge = std::array<std::string, 2>;

class Flattener {
 public:
  Flattener(const Hdf5Tree& tree, const std::string& name) : tree_(tree), name_(name) {}

  NirGraph flatten() {
    if (!tree_.contains("/node") || type_at("/node") != "NIRGraph") {
      throw Error("{}: is HDF5, but has no NIRGraph in /node", name_);
    }
    for (pending_ = {{"/node", ""}}; !pending_.empty();) {
      const Nest nest = std::move(pending_.back());
      pending_.pop_back();
      take_in(nest);
    }
    for (const std::string& port : inner_ports_) bypass(port);
    return std::move(graph_);
  }

 private:
  struct Nest {
    std::string path;
    std::string prefix;  // Of its nodes' names.
  };
  using Types = std::map<std::string, std::string>;  // By the node's name in its own graph.

  [[nodiscard]] const std::string& type_at(const std::string& path) const {
    const auto found = tree_.at(path).find("type");
    if (found == tree_.at(path).end() || found->second.texts.size() != 1) {
      throw Error("{}:{}: has no type", name_, path);
    }
    return found->second.texts[0];
  }

  [[nodiscard]] Types nodes_in(const std::string& path) const {
    const std::string start = path + "/nodes/";
    Types types;
    for (auto at = tree_.lower_bound(start); at != tree_.end() && at->first.starts_with(start);
         ++at) {
      if (at->first.find('/', start.size()) != std::string::npos) continue;
      types[at->first.substr(start.size())] = type_at(at->first);
    }
    return types;
  }

  void take_in(const Nest& nest) {
    const Types types = nodes_in(nest.path);
    for (const auto& [node, type] : types) {
      const std::string path = fmt::format("{}/nodes/{}", nest.path, node);
      const std::string name = nest.prefix + node;
      if (type == "NIRGraph") {
        pending_.push_back({path, name + "."});
        continue;
      }
      if (!graph_.nodes.emplace(name, NirNode{type, tree_.at(path)}).second) {
        throw Error("{}: two nodes have the name {}", name_, name);
      }
      if (!nest.prefix.empty() && (type == "Input" || type == "Output"))
        inner_ports_.push_back(name);
    }
    for (const auto& [from, to] : edges_in(nest, types)) {
      graph_.edges.push_back({nest.prefix + end_of(nest, types, from, "Output"),
                              nest.prefix + end_of(nest, types, to, "Input")});
    }
  }

  [[nodiscard]] std::vector<Edge> edges_in(const Nest& nest, const Types& types) {
    const auto found = tree_.at(nest.path).find("edges");
    if (found == tree_.at(nest.path).end() || found->second.texts.size() % 2 != 0) {
      throw Error("{}:{}: has no edges, as pairs of names", name_, nest.path);
    }
    std::vector<std::string> ends = found->second.texts;
    mend_name(ends, nest, types);
    std::vector<Edge> edges;
    for (std::size_t at = 0; at < ends.size(); at += 2) edges.push_back({ends[at], ends[at + 1]});
    return edges;
  }

  // Some published files renamed a nested node, and left its old name in the edges.
  void mend_name(std::vector<std::string>& ends, const Nest& nest, Types unused) {
    std::set<std::string> unknown(ends.begin(), ends.end());
    std::erase_if(unknown, [&](const std::string& end) { return unused.erase(end) > 0; });
    if (nest.prefix.empty() || unknown.size() != 1 || unused.size() != 1) return;
    std::ranges::replace(ends, *unknown.begin(), unused.begin()->first);
    graph_.notes.push_back(fmt::format("the edges to {0}{1}, which does not exist, go to {0}{2}",
                                       nest.prefix, *unknown.begin(), unused.begin()->first));
  }

  // An edge to a nested graph goes to its Input, and one from it leaves its Output.
  [[nodiscard]] std::string end_of(const Nest& nest, const Types& types, const std::string& node,
                                   const std::string& port) const {
    if (!types.contains(node) || types.at(node) != "NIRGraph") return node;
    Types inner = nodes_in(fmt::format("{}/nodes/{}", nest.path, node));
    std::erase_if(inner, [&](const auto& entry) { return entry.second != port; });
    if (inner.size() != 1) {
      throw Error("{}: the graph {}{} has {} {} nodes, expected 1", name_, nest.prefix, node,
                  inner.size(), port);
    }
    return fmt::format("{}.{}", node, inner.begin()->first);
  }

  void bypass(const std::string& port) {
    constexpr std::size_t kMostEdges = 100'000;
    std::vector<std::string> sources;
    std::vector<std::string> targets;
    std::erase_if(graph_.edges, [&](const Edge& edge) {
      if (edge[1] == port && edge[0] != port) sources.push_back(edge[0]);
      if (edge[0] == port && edge[1] != port) targets.push_back(edge[1]);
      return edge[0] == port || edge[1] == port;
    });
    if (graph_.edges.size() + (sources.size() * targets.size()) > kMostEdges) {
      throw Error("{}: has more than {} edges", name_, kMostEdges);
    }
    for (const std::string& source : sources) {
      for (const std::string& target : targets) graph_.edges.push_back({source, target});
    }
    graph_.nodes.erase(port);
  }

  const Hdf5Tree& tree_;
  const std::string& name_;
  NirGraph graph_;
  std::vector<Nest> pending_;
  std::vector<std::string> inner_ports_;
};

}  // namespace

NirGraph nir_graph_of(const Hdf5Tree& tree, const std::string& name) {
  return Flattener(tree, name).flatten();
}

std::string nir_bytes(const NirGraph& graph) {
  Dataset edges{.shape = {static_cast<int>(graph.edges.size()), 2}, .type = Dataset::Type::kText};
  for (const auto& [from, to] : graph.edges) edges.texts.insert(edges.texts.end(), {from, to});
  Hdf5Tree tree{{"", {{"version", Dataset::of_text("1.0.8")}}},
                {"/node", {{"type", Dataset::of_text("NIRGraph")}, {"edges", edges}}},
                {"/node/nodes", {}}};
  for (const auto& [name, node] : graph.nodes) {
    Datasets& fields = tree["/node/nodes/" + name] = node.fields;
    fields["type"] = Dataset::of_text(node.type);
  }
  return hdf5_bytes(tree);
}

}  // namespace neuristor
