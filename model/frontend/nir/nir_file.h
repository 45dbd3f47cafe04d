// The nodes and edges of a NIR file, with no meaning yet.
#pragma once

#include <array>

#include "model/hdf5/hdf5_tree.h"

namespace neuristor {

using NirEdge = std::array<std::string, 2>;  // From, to.

struct NirNode {
  std::string type;
  std::string path;  // Of the group that holds its fields.
  bool is_nested = false;
};

// A nested graph gives way to its nodes, which are named "outer.inner". Its Input and Output are
// among them, so paths that meet there stay apart.
struct NirGraph {
  std::map<std::string, NirNode> nodes;
  std::vector<NirEdge> edges;
  std::vector<std::string> guesses;
};

// Edges that the nir package would refuse are mended, in the tree too. `file` is for messages.
[[nodiscard]] NirGraph nir_graph_of(Hdf5Tree& tree, const std::string& file);

[[nodiscard]] Hdf5Dataset edges_dataset(const std::vector<NirEdge>& edges);

// The tree's graph, as a file of the present version.
[[nodiscard]] std::string nir_bytes(Hdf5Tree tree);

}  // namespace neuristor
