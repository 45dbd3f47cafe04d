// Runs a graph in float, one sample at a time, on ideal weights or on what tiles hold.
#pragma once

#include "model/crossbar/readout.h"
#include "model/backend/nodes/node_graph.h"

namespace neuristor {

class NodeSimulator {
 public:
  // Borrows the graph and the network, of which it uses the weights and their noise.
  NodeSimulator(const NodeGraph& graph, const GraphSettings& settings, const Network& network);

  // Starts from rest. Borrows the inputs: [step][input].
  void start(std::span<const float> inputs);
  // Returns false, and does nothing, once the inputs are used up. Throws an Error on an overflow.
  bool step();

  [[nodiscard]] const Eigen::ArrayXf& output(int node) const { return states_[node].output; }
  // Of neurons, after any reset.
  [[nodiscard]] const Eigen::ArrayXd& membrane(int node) const { return states_[node].membrane; }

  // Runs one sample from start to end: steps by outputs.
  [[nodiscard]] Eigen::MatrixXf respond(std::span<const float> inputs);

  // From now on, adds each matrix's reads to its tally, which is borrowed. An input is its code.
  void keep(std::vector<ReadTally>& tallies);

 private:
  struct State {
    Eigen::ArrayXf input, output;
    NeuronStep step;
    Eigen::ArrayXd current, membrane;
    Eigen::ArrayXi delay_steps;
    Eigen::ArrayXXf history;  // Of a delay's inputs, as a ring of steps.
  };

  static void advance(const Wire& wire, State& state);
  static void advance(const Gain& gain, State& state);
  static void advance(const Comparator& comparator, State& state);
  static void advance(const Pool& pool, State& state);
  static void advance(const NeuronModel& model, State& state);
  void advance(const Delay& delay, State& state) const;
  void release_delayed(State& state) const;
  void advance(const Synapses& synapses, State& state);
  void read(int matrix, std::span<float> columns);

  const NodeGraph& graph_;
  const Network& network_;
  std::vector<int> order_;
  std::vector<State> states_;
  std::vector<Random> noise_;  // For each matrix.
  std::vector<ReadTally>* tallies_ = nullptr;
  std::span<const float> inputs_;  // Those that are left.
  int steps_done_ = 0;
  SparseVector rows_;
};

// The output with the largest sum over the steps. A tie goes to the lowest.
[[nodiscard]] int class_of(const Eigen::MatrixXf& response);

}  // namespace neuristor
