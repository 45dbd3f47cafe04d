// NeuroPack's connectivity files: a line "pre, post, word line, bit line, type" for each synapse.
#pragma once

#include <filesystem>
#include <vector>

namespace neuristor {

// The file counts from 1, and these from 0.
struct Connection {
  int pre = 0;
  int post = 0;
  int row = 0;
  int column = 0;
  bool inhibits = false;
};

struct ConnectivityLimits {
  int neurons = 0;
  int rows = 0;
  int columns = 0;
};

// In order of pre, then post. Throws an Error that names the line of anything out of range, or of a
// cell that two synapses share.
[[nodiscard]] std::vector<Connection> read_connectivity(const std::filesystem::path& path,
                                                        const ConnectivityLimits& limits);

}  // namespace neuristor
