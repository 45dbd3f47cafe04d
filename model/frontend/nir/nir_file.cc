#include "model/frontend/nir/nir_file.h"

#include <algorithm>
#include <set>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

class Flattener {
 public:
  Flattener(Hdf5Tree& tree, const std::string& file) : tree_(tree), file_(file) {}

  NirGraph flatten() {
    if (!tree_.contains("/node") && tree_[""].contains("version")) {
      throw unfinished("", "NIRGraph in /node");
    }
    if (!tree_.contains("/node") || type_at("/node") != "NIRGraph") {
      throw Error("{}: is HDF5, but has no NIRGraph in /node", file_);
    }
    for (pending_ = {{"/node", ""}}; !pending_.empty();) {
      const Nest nest = std::move(pending_.back());
      pending_.pop_back();
      take_in(nest);
    }
    return std::move(graph_);
  }

 private:
  struct Nest {
    std::string path;
    std::string prefix;  // Of its nodes' names.

    [[nodiscard]] std::string path_of(const std::string& node) const {
      return fmt::format("{}/nodes/{}", path, node);
    }
  };
  using Types = std::map<std::string, std::string>;  // By the node's name in its own graph.

  // A writer that fails part of the way leaves sound HDF5 behind.
  [[nodiscard]] Error unfinished(const std::string& path, std::string_view missing) const {
    return Error(
        "{}{}{}: has no {}, so the file looks unfinished; write it again, and see whether that "
        "ends with an error",
        file_, path.empty() ? "" : ":", path, missing);
  }

  [[nodiscard]] const std::string& type_at(const std::string& path) const {
    const auto found = tree_.at(path).find("type");
    if (found == tree_.at(path).end() || found->second.texts.size() != 1) {
      throw unfinished(path, "type");
    }
    return found->second.texts[0];
  }

  [[nodiscard]] Types nodes_in(const std::string& path) const {
    if (!tree_.contains(path + "/nodes")) throw unfinished(path, "nodes");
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
    Types types = nodes_in(nest.path);
    const std::vector<NirEdge> edges = without_repeats(edges_in(nest, types), nest, types);
    tree_[nest.path]["edges"] = edges_dataset(edges);
    for (const auto& [node, type] : types) {
      const std::string name = nest.prefix + node;
      if (type == "NIRGraph") {
        pending_.push_back({nest.path_of(node), name + "."});
      } else if (!graph_.nodes
                      .emplace(name, NirNode{type, nest.path_of(node), !nest.prefix.empty()})
                      .second) {
        throw Error("{}: two nodes have the name {}", file_, name);
      }
    }
    for (const auto& [from, to] : edges) {
      graph_.edges.push_back({nest.prefix + end_of(nest, types, from, "Output"),
                              nest.prefix + end_of(nest, types, to, "Input")});
    }
  }

  [[nodiscard]] std::vector<NirEdge> edges_in(const Nest& nest, const Types& types) {
    constexpr std::size_t kMostEdges = 100'000;
    const auto found = tree_.at(nest.path).find("edges");
    if (found == tree_.at(nest.path).end()) throw unfinished(nest.path, "edges");
    std::vector<std::string> ends = found->second.texts;
    if (ends.size() % 2 != 0) {
      throw Error("{}:{}: has no edges, as pairs of names", file_, nest.path);
    }
    if (graph_.edges.size() + (ends.size() / 2) > kMostEdges) {
      throw Error("{}: has more than {} edges", file_, kMostEdges);
    }
    mend_name(ends, nest, types);
    std::vector<NirEdge> edges;
    for (std::size_t at = 0; at < ends.size(); at += 2) edges.push_back({ends[at], ends[at + 1]});
    return edges;
  }

  // Some published files renamed a nested node, and left its old name in the edges.
  void mend_name(std::vector<std::string>& ends, const Nest& nest, Types unused) {
    std::set<std::string> unknown(ends.begin(), ends.end());
    std::erase_if(unknown, [&](const std::string& end) { return unused.erase(end) > 0; });
    if (nest.prefix.empty() || unknown.size() != 1 || unused.size() != 1) return;
    std::ranges::replace(ends, *unknown.begin(), unused.begin()->first);
    graph_.guesses.push_back(fmt::format("the edges to {0}{1}, which does not exist, go to {0}{2}",
                                         nest.prefix, *unknown.begin(), unused.begin()->first));
  }

  // NIR allows an edge only once, so one that is listed n times goes through a new Scale of n.
  [[nodiscard]] std::vector<NirEdge> without_repeats(const std::vector<NirEdge>& listed,
                                                     const Nest& nest, Types& types) {
    std::map<NirEdge, double> counts;
    for (const NirEdge& edge : listed) ++counts[edge];
    std::vector<NirEdge> edges;
    for (const NirEdge& edge : listed) {
      const double count = std::exchange(counts[edge], 0);
      if (count == 1) edges.push_back(edge);
      if (count <= 1) continue;
      std::string scale = fmt::format("repeat_{}", edges.size());
      while (!types.emplace(scale, "Scale").second) scale += '_';
      tree_[nest.path_of(scale)] = {{"type", Hdf5Dataset::of_text("Scale")},
                                    {"scale", {.numbers = {count}}}};
      edges.insert(edges.end(), {{edge[0], scale}, {scale, edge[1]}});
      graph_.guesses.push_back(fmt::format(
          "the edge from {0}{1} to {0}{2} is listed {3} times, and each counts; list it once if it "
          "is one path",
          nest.prefix, edge[0], edge[1], count));
    }
    return edges;
  }

  // An edge to a nested graph goes to its Input, and one from it leaves its Output.
  [[nodiscard]] std::string end_of(const Nest& nest, const Types& types, const std::string& node,
                                   const std::string& port) const {
    if (!types.contains(node) || types.at(node) != "NIRGraph") return node;
    Types inner = nodes_in(nest.path_of(node));
    std::erase_if(inner, [&](const auto& entry) { return entry.second != port; });
    if (inner.size() != 1) {
      throw Error("{}: the graph {}{} has {} {} nodes, expected 1", file_, nest.prefix, node,
                  inner.size(), port);
    }
    return fmt::format("{}.{}", node, inner.begin()->first);
  }

  Hdf5Tree& tree_;
  const std::string& file_;
  NirGraph graph_;
  std::vector<Nest> pending_;
};

}  // namespace

NirGraph nir_graph_of(Hdf5Tree& tree, const std::string& file) {
  return Flattener(tree, file).flatten();
}

Hdf5Dataset edges_dataset(const std::vector<NirEdge>& edges) {
  Hdf5Dataset names{.shape = {static_cast<int>(edges.size()), 2}, .type = Hdf5Dataset::Type::kText};
  for (const auto& [from, to] : edges) names.texts.insert(names.texts.end(), {from, to});
  return names;
}

std::string nir_bytes(Hdf5Tree tree) {
  tree[""]["version"] = Hdf5Dataset::of_text("1.0.8");
  return hdf5_bytes(tree);
}

}  // namespace neuristor
