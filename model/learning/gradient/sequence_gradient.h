// The loss and gradient of a batch through a sequence network, with the same bits for any number of
// threads and ranks.
#pragma once

#include <optional>
#include <vector>

#include "model/backend/sequence/sequence_simulator.h"
#include "model/ir/core_program.h"
#include "model/learning/gradient/batch_gradient.h"

namespace neuristor {

class SequenceGradient {
 public:
  // Borrows the communicator. With `words`, the forward pass rounds as the core does.
  SequenceGradient(NetworkConfig circuit, const LossSettings& loss, int threads,
                   const Communicator& communicator = Communicator::solo(),
                   std::optional<CoreWords> words = {});

  // Throws an Error if a thread would need too much memory for samples of so many steps.
  static void check_memory(const NetworkConfig& circuit, int steps);

  // Returns the mean over the samples of each one's mean over its steps, and sets `gradient` to its
  // derivative.
  double compute(const Weights& weights, Batch batch, Weights& gradient);

 private:
  [[nodiscard]] SequenceSimulator& simulator_of(int worker);
  void add_rounding(const CoreWords& words, const Batch& batch);
  void differentiate(SequenceSimulator& simulator, const Batch& batch, int first,
                     GroupGradient& result) const;

  NetworkConfig circuit_;
  LossSettings loss_;
  const Communicator& communicator_;
  std::optional<CoreWords> words_;
  std::vector<std::optional<SequenceSimulator>> workers_;  // Each is made when first needed.
  std::vector<LayerWeights> layers_;
  std::vector<GroupGradient> groups_;
};

}  // namespace neuristor
