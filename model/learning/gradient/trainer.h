// MEMprop training, one batch at a time. All that it remembers is in TrainingState.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "model/backend/lanes/network.h"
#include "model/data/dataset.h"
#include "model/ir/core_program.h"
#include "model/learning/gradient/adamw.h"
#include "model/learning/gradient/batch_gradient.h"
#include "model/learning/gradient/hardware_aware.h"
#include "model/learning/gradient/train_settings.h"

namespace neuristor {

struct EpochRecord {
  double loss = 0;
  std::optional<double> validation_accuracy;
};

// Random choices follow from the seed and the number of updates, so a trainer that starts from a
// saved state goes on exactly as the first one would have.
struct TrainingState {
  Weights weights;
  AdamW optimiser;
  double epoch_loss_sum = 0;
  std::vector<EpochRecord> epochs;
};

[[nodiscard]] TrainingState untrained_state(const NetworkConfig& circuit, std::uint64_t seed);

// Throws an Error if a thread would need too much memory.
void check_training_memory(const NetworkConfig& circuit, const TrainSettings& settings);

class Trainer {
 public:
  // Borrows the images and the communicator, whose ranks all train alike.
  Trainer(const NetworkConfig& circuit, const TrainSettings& settings, const TileSettings& tiles,
          const TrainingSplit& images, std::uint64_t seed, int threads, TrainingState state,
          const Communicator& communicator = Communicator::solo(), const CoreWords& words = {});

  [[nodiscard]] std::int64_t batches_done() const { return state_.optimiser.updates; }
  [[nodiscard]] std::int64_t total_batches() const { return batches_per_epoch_ * settings_.epochs; }
  [[nodiscard]] const TrainingState& state() const { return state_; }

  // Of this trainer's own batches, without validation. 0 before the first.
  [[nodiscard]] double samples_per_s() const;

  // Returns true if the batch ended an epoch. Throws an Error if training diverges.
  bool train_batch();

 private:
  [[nodiscard]] Batch next_batch();
  [[nodiscard]] double learning_rate() const;
  [[nodiscard]] double validation_accuracy() const;
  void finish_epoch();

  NetworkConfig circuit_;
  TrainSettings settings_;
  const TrainingSplit& images_;
  std::uint64_t seed_;
  int threads_;
  const Communicator& communicator_;
  std::int64_t batches_per_epoch_;
  TrainingState state_;
  std::function<double(const Weights&, const Batch&, Weights& gradient)> differentiate_;
  HardwareAwareness awareness_;
  Weights gradient_;
  std::vector<int> epoch_order_;  // Empty until an epoch needs it.
  double samples_trained_ = 0;
  double elapsed_s_ = 0;
};

}  // namespace neuristor
