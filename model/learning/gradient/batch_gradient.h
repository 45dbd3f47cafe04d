// The loss and gradient of a batch, on all cores and ranks, with the same bits for any number of
// them.
#pragma once

#include <optional>
#include <vector>

#include "model/backend/lanes/network.h"
#include "model/base/communicator.h"
#include "model/learning/gradient/loss.h"
#include "model/learning/gradient/unrolled_network.h"

namespace neuristor {

struct Batch {
  std::vector<std::vector<float>> inputs;
  std::vector<int> labels;
  std::vector<StepLabels> step_labels{};  // Empty unless each step has its own.
  // For each group of kLanes samples; empty if all neurons are alike. With one chip for the whole
  // batch, its luck would swamp the gradient.
  std::vector<NeuronDraw> chips{};
};

// Gives each rank the groups of all the others. Each group has so many matrices.
void exchange_groups(std::span<GroupGradient> groups, std::size_t matrices,
                     const Communicator& communicator);

class BatchGradient {
 public:
  // Borrows the communicator. Each rank gives the same batch, and gets the whole result.
  BatchGradient(const NetworkConfig& circuit, const LossSettings& loss, int threads,
                const Communicator& communicator = Communicator::solo());

  // Throws an Error, as the constructor does, if a thread would need too much memory.
  static void check_memory(const NetworkConfig& circuit);

  // Returns the mean loss over samples and steps, and sets `gradient` to its derivative.
  double compute(const Weights& weights, const Batch& batch, Weights& gradient);

 private:
  void first_layer_gradient(const Batch& batch, float scale, Eigen::MatrixXf& gradient) const;

  NetworkConfig circuit_;
  LossSettings loss_;
  const Communicator& communicator_;
  std::vector<std::optional<UnrolledNetwork>> workers_;  // Each is made when first needed.
  std::vector<GroupGradient> groups_;
};

}  // namespace neuristor
