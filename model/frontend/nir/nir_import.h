// From the nodes and edges of a NIR file to a graph that runs.
#pragma once

#include <filesystem>

#include "model/backend/nodes/node_graph.h"
#include "model/hdf5/hdf5_tree.h"
#include "model/ir/weights.h"

namespace neuristor {

struct ImportedGraph {
  NodeGraph graph;
  Weights weights;
  // The file, with every field that today's NIR asks for, and a value for each neuron.
  Hdf5Tree completed;
  std::vector<std::string> guesses;  // What the file left in doubt, and how it was taken.
};

// Throws an Error, which names the node, for a graph that cannot run.
[[nodiscard]] ImportedGraph import_nir(const std::filesystem::path& path);
// `file` is for messages.
[[nodiscard]] ImportedGraph import_nir(Hdf5Tree tree, const std::string& file);

}  // namespace neuristor
