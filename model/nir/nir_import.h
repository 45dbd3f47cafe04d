// From the nodes and edges of a NIR file to a graph that runs.
#pragma once

#include <filesystem>

#include "neuristor/graph/graph.h"
#include "neuristor/nir/nir_file.h"

namespace neuristor {

struct ImportedGraph {
  Graph graph;
  Weights weights;
  // Flat, with every field that today's NIR asks for, and a value for each neuron.
  NirGraph completed;
};

// Throws an Error, which names the node, for a graph that cannot run.
[[nodiscard]] ImportedGraph import_nir(const std::filesystem::path& path);
// `file` is for messages.
[[nodiscard]] ImportedGraph import_nir(const Hdf5Tree& tree, const std::string& file);

}  // namespace neuristor
