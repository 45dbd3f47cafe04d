// What reaches a node through a graph's linear nodes, as matrices on the outputs of its
// populations. Weights, pools, gains and delays in any order all come down to this.
#pragma once

#include <Eigen/SparseCore>
#include <map>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "model/frontend/nir/nir_import.h"

namespace neuristor {

// It keeps a kernel's zeros, so that a kernel keeps its size.
using LinearMap = Eigen::SparseMatrix<float, Eigen::RowMajor>;

struct LinearTerm {
  std::shared_ptr<const LinearMap> map;  // Null for the identity.
  Grid seen_as{};                        // By the first convolution or pool on the way, if any.
};

struct LinearSum {
  int size = 0;
  std::map<std::pair<int, int>, LinearTerm>
      terms{};                                 // By the source's node, and its delay in steps.
  std::map<int, Eigen::VectorXf> constants{};  // By the step from which each is added.

  [[nodiscard]] LinearMap map_of(const LinearTerm& term) const;
};

// What keeps the sums from being found.
struct LinearLoop : std::exception {
  explicit LinearLoop(int at) : node(at) {}
  int node;  // It is in a loop without a population, so it must become one.
};
struct TooMuchWork : std::exception {};

// The functions throw LinearLoop or TooMuchWork.
class LinearSums {
 public:
  // Borrows the graph. `populations` are the nodes whose outputs the terms are of.
  LinearSums(const ImportedGraph& imported, double dt_s, std::set<int> populations);

  // True if the edge carries its source's output of the step before.
  [[nodiscard]] bool is_cut(int source, int target) const {
    return place_[source] >= place_[target];
  }
  [[nodiscard]] LinearSum input_of(int node);
  // Of a linear node, even if it is a population.
  [[nodiscard]] LinearSum output_of(int node);

 private:
  [[nodiscard]] const LinearSum& seen_from(int node);
  [[nodiscard]] LinearSum along_edge(int source, int target);
  [[nodiscard]] LinearSum delayed_lines(const LinearSum& sum, const Eigen::ArrayXi& steps);
  [[nodiscard]] Eigen::VectorXf before_first_step(int node) const;
  [[nodiscard]] LinearMap map_of(const GraphNode& node);
  [[nodiscard]] LinearSum times(LinearMap map, const LinearSum& sum, Grid seen_as = {});
  void add(LinearSum& total, const LinearSum& part, int delay_steps = 0);
  void spend(double operations);

  const NodeGraph& graph_;
  const Weights& weights_;
  double dt_s_;
  std::set<int> populations_;
  std::vector<int> place_;  // Of each node, in the order of a step.
  std::map<int, LinearSum> known_;
  std::set<int> open_;
  double work_ = 0;
};

}  // namespace neuristor
