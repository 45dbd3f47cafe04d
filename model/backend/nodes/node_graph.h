// A network of any wiring, made of NIR's primitives. Its weights are kept apart, since tiles may
// hold them. Values are [channel][y][x].
#pragma once

#include <optional>
#include <span>
#include <variant>

#include "model/backend/nodes/graph_settings.h"
#include "model/ir/wiring.h"
#include "model/neuron/leaky_step.h"

namespace neuristor {

// The input that meets each row of a kernel, at each position.
struct Windows {
  static constexpr int kPadding = -1;

  int positions = 1;
  int rows = 0;
  std::vector<int> taps{};  // Empty for a dense matrix.
  Grid inputs{};            // How it sees them.

  [[nodiscard]] std::span<const int> at(std::size_t position) const {
    return std::span(taps).subspan(position * rows, rows);
  }
};

struct Wire {};

struct Synapses {
  int matrix = 0;  // Among the graph's weights.
  Windows windows;
  Eigen::ArrayXf bias;  // For each column.

  [[nodiscard]] bool is_dense() const { return windows.taps.empty(); }
};

struct Pool {
  Windows windows;  // Of one channel.
  int channels = 0;
  float weight = 1;
  int square = 0;  // The side of its windows, if they are squares that tile its input.
};

struct Gain {
  Eigen::ArrayXf factor;
};

struct Comparator {
  Eigen::ArrayXf threshold;
};

struct Delay {
  Eigen::ArrayXd delay_s;

  [[nodiscard]] Eigen::ArrayXd steps(double dt_s) const { return (delay_s / dt_s).round(); }
};

// NIR's I, IF, LI, LIF, CubaLI and CubaLIF. What a type does not have is empty. A time constant
// or a threshold may be infinite, and so may the gain that goes with an infinite time constant.
struct NeuronModel {
  Eigen::ArrayXd r, tau_syn_s, w_in, tau_mem_s, v_leak, v_threshold, v_reset;

  [[nodiscard]] bool spikes() const { return v_threshold.size() > 0; }
  [[nodiscard]] bool leaks() const { return tau_mem_s.size() > 0; }
};

using NodeFunction = std::variant<Wire, Synapses, Pool, Gain, Comparator, Delay, NeuronModel>;

// In the place of a node: a source that is 1 in every step.
inline constexpr int kConstantNode = -1;

struct GraphNode {
  std::string name;
  std::string type;
  std::vector<int> sources;  // Their outputs are summed.
  int inputs = 0;
  int outputs = 0;
  NodeFunction function{};
  Grid grid{};  // Of its outputs.

  [[nodiscard]] std::string title() const { return "node " + name + " (" + type + ")"; }
};

struct NodeGraph {
  // The first is the input. Only an edge that closes a loop leads to an earlier node.
  std::vector<GraphNode> nodes;
  int output = 0;  // The one that decides the class.
  std::vector<int> other_outputs{};
  std::optional<double> stated_dt_s{};  // The step that its file names.

  [[nodiscard]] int inputs() const { return nodes.front().inputs; }
  [[nodiscard]] int outputs() const { return nodes[output].outputs; }

  // The indices of the nodes of one kind.
  template <typename Function>
  [[nodiscard]] std::vector<int> nodes_of() const {
    std::vector<int> found;
    for (int node = 0; node < std::ssize(nodes); ++node) {
      if (std::holds_alternative<Function>(nodes[node].function)) found.push_back(node);
    }
    return found;
  }

  // Without a time constant or a delay, a step has no length of its own.
  [[nodiscard]] bool has_time() const;
  // Whether the output is made of spikes, be they pooled, scaled or delayed.
  [[nodiscard]] bool gives_spikes() const;
};

// A step of forward Euler. Throws an Error if it is longer than one of the node's time constants.
[[nodiscard]] LeakyStep discretise(const GraphNode& neurons, const GraphSettings& settings);

}  // namespace neuristor
