// Runs a graph in float, one sample at a time, on ideal weights or on what tiles hold.
#pragma once

#include "model/backend/nodes/leaky_state.h"
#include "model/backend/nodes/node_graph.h"
#include "model/base/random.h"
#include "model/data/dataset.h"
#include "model/ir/engine.h"
#include "model/ir/weights.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

class NodeSimulator final : public Engine {
 public:
  // Borrows the graph and the weights. `layers` are the nodes whose neurons an observer sees.
  // Throws an Error if the step does not suit the graph.
  NodeSimulator(const NodeGraph& graph, const GraphSettings& settings, const HeldWeights& weights,
                std::vector<int> layers = {});

  // Throws an Error on an overflow.
  [[nodiscard]] Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                                    const Observer& observer) override;

 private:
  struct State {
    Eigen::ArrayXf input, output;
    LeakyStep step;
    LeakyState neurons;
    Eigen::ArrayXi delay_steps;
    Eigen::ArrayXXf history;  // Of a delay's inputs, as a ring of steps.
  };

  void start();
  [[nodiscard]] NeuronState state_of(int node, int neuron) const;
  void step(std::span<const float> inputs);
  static void advance(const Wire& wire, State& state);
  static void advance(const Gain& gain, State& state);
  static void advance(const Comparator& comparator, State& state);
  static void advance(const Pool& pool, State& state);
  static void advance(const NeuronModel& model, State& state);
  void advance(const Delay& delay, State& state) const;
  void release_delayed(State& state) const;
  void advance(const Synapses& synapses, State& state);

  const NodeGraph& graph_;
  MatrixReads reads_;
  std::vector<int> layers_;
  std::vector<int> order_;
  std::vector<State> states_;

  int steps_done_ = 0;
  SparseVector rows_;
};

}  // namespace neuristor
