// The nodes and edges of a NIR file, with no meaning yet.
#pragma once

#include <array>

#include "neuristor/hdf5/hdf5_tree.h"

namespace neuristor {

struct NirNode {
  std::string type;
  Datasets fields{};
};

struct NirGraph {
  std::map<std::string, NirNode> nodes;
  std::vector<std::array<std::string, 2>> edges;  // From, to.
  std::vector<std::string> notes{};               // On what was guessed.
};

// A nested graph gives way to its nodes, which are named "outer.inner".
[[nodiscard]] NirGraph nir_graph_of(const Hdf5Tree& tree, const std::string& name);
[[nodiscard]] std::string nir_bytes(const NirGraph& graph);

}  // namespace neuristor
