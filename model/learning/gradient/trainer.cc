#include "model/learning/gradient/trainer.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "model/backend/lanes/lane_kernel.h"
#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/base/progress.h"
#include "model/base/random.h"

namespace neuristor {

TrainingState untrained_state(const NetworkConfig& circuit, std::uint64_t seed) {
  TrainingState state;
  state.weights = initial_weights(circuit, seed);
  state.optimiser = {.mean = zero_weights(circuit), .mean_square = zero_weights(circuit)};
  return state;
}

Trainer::Trainer(const NetworkConfig& circuit, const TrainSettings& settings,
                 const TileSettings& tiles, const TrainingSplit& images, std::uint64_t seed,
                 int threads, TrainingState state, const Communicator& communicator)
    : circuit_(circuit),
      settings_(settings),
      images_(images),
      seed_(seed),
      threads_(threads),
      communicator_(communicator),
      batches_per_epoch_(parts_of(images.training.size(), settings.batch_size)),
      state_(std::move(state)),
      batch_gradient_(circuit.coarsened(settings.step_multiple), settings.loss, threads,
                      communicator),
      awareness_(settings.awareness, tiles, seed, threads) {
  check_fit(circuit, images.training);
  check_fit(circuit, images.validation);
}

double Trainer::samples_per_s() const { return elapsed_s_ > 0 ? samples_trained_ / elapsed_s_ : 0; }

bool Trainer::train_batch() {
  const Stopwatch stopwatch;
  const Batch batch = next_batch();
  const Weights& weights = settings_.awareness.uses_tiles()
                               ? awareness_.on_cells(state_.weights, batches_done())
                               : state_.weights;
  const double loss = batch_gradient_.compute(weights, batch, gradient_);
  state_.optimiser.update(state_.weights, gradient_, learning_rate(), settings_.weight_decay);
  awareness_.clip(state_.weights);
  const auto is_finite = [](const Eigen::MatrixXf& matrix) { return std::isfinite(matrix.sum()); };
  if (!std::isfinite(loss) || !std::ranges::all_of(state_.weights, is_finite) ||
      !std::ranges::all_of(state_.optimiser.mean_square, is_finite)) {
    throw Error(
        "training diverged at batch {}; lower train.learning_rate, network.input_uA or "
        "network.coupling_mS",
        batches_done());
  }
  state_.epoch_loss_sum += loss * static_cast<double>(batch.labels.size());
  samples_trained_ += static_cast<double>(batch.labels.size());
  elapsed_s_ += stopwatch.elapsed_s();

  const bool ends_epoch = batches_done() % batches_per_epoch_ == 0;
  if (ends_epoch) finish_epoch();
  return ends_epoch;
}

Batch Trainer::next_batch() {
  const Dataset& images = images_.training;
  const auto batch_index = static_cast<std::uint64_t>(batches_done());
  if (epoch_order_.empty()) {
    epoch_order_ = Random(seed_, StreamId::kEpochOrder, {batch_index / batches_per_epoch_})
                       .permutation(images.size());
  }
  const int first = static_cast<int>(batch_index % batches_per_epoch_) * settings_.batch_size;
  const int reach = settings_.shift_pixels;
  Random random(seed_, StreamId::kImageShift, {batch_index});
  Batch batch;
  for (int place = first; place < std::min(images.size(), first + settings_.batch_size); ++place) {
    const int image = epoch_order_[place];
    const Shift shift{.down = random.integer(-reach, reach),
                      .right = random.integer(-reach, reach)};
    batch.inputs.push_back(images.inputs(image, shift));
    batch.labels.push_back(images.labels[image]);
  }
  return batch;
}

double Trainer::learning_rate() const {
  const double done = static_cast<double>(batches_done()) / static_cast<double>(total_batches());
  return settings_.learning_rate * (1 + std::cos(std::numbers::pi * done)) / 2;
}

double Trainer::validation_accuracy() const {
  const Dataset own = images_.validation.select(communicator_.own_parts(images_.validation.size()));
  const std::vector<int> classes = classify({circuit_, state_.weights}, own, threads_);
  int right = 0;
  for (const std::string& count :
       communicator_.all_gather(std::to_string(count_same(classes, own.labels)))) {
    right += std::stoi(count);
  }
  return static_cast<double>(right) / images_.validation.size();
}

void Trainer::finish_epoch() {
  EpochRecord record;
  record.loss = std::exchange(state_.epoch_loss_sum, 0) / images_.training.size();
  if (images_.validation.size() > 0) record.validation_accuracy = validation_accuracy();
  state_.epochs.push_back(record);
  epoch_order_.clear();
}

}  // namespace neuristor
