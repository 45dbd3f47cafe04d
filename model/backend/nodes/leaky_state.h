// Leaky neurons in float, and what their matrices give: the parts that a graph's engines share.
#pragma once

#include <span>
#include <vector>

#include "model/ir/observer.h"
#include "model/ir/weights.h"
#include "model/neuron/leaky_step.h"

namespace neuristor {

struct LeakyState {
  Eigen::ArrayXd rise, current, membrane;

  void start(const LeakyStep& step);
  // `output` gets their spikes or, if they have none, their membranes.
  void advance(const LeakyStep& step, const Eigen::ArrayXf& input, Eigen::ArrayXf& output);
};

// Reads of ideal weights, or of tiles with their noise.
class MatrixReads {
 public:
  // Borrows the weights.
  explicit MatrixReads(const HeldWeights& weights) : held_(weights) {}

  // Borrows the observer, for the sample with these inputs.
  void start(std::span<const float> inputs, const Observer& observer);
  void read(int matrix, const SparseVector& rows, std::span<float> columns);

 private:
  const HeldWeights& held_;
  const Observer* observer_ = nullptr;
  std::vector<Random> noise_;  // For each matrix.
  SparseVector bent_;
};

}  // namespace neuristor
