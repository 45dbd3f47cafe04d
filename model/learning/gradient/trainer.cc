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
#include "model/learning/gradient/augmentation.h"
#include "model/learning/gradient/sequence_gradient.h"

namespace neuristor {

namespace {

void clip_norm(Weights& gradient, double limit) {
  double squares = 0;
  for (const Eigen::MatrixXf& matrix : gradient) squares += matrix.cast<double>().squaredNorm();
  if (squares > limit * limit) {
    for (Eigen::MatrixXf& matrix : gradient)
      matrix *= static_cast<float>(limit / std::sqrt(squares));
  }
}

template <typename Gradient>
auto differentiator(const std::shared_ptr<Gradient>& source) {
  return [source](const Weights& weights, const Batch& batch, Weights& gradient) {
    return source->compute(weights, batch, gradient);
  };
}

// Output neurons that vary are offset from one another, so the classes must lie further apart.
LossSettings loss_for(const NetworkConfig& circuit, const TrainSettings& settings) {
  LossSettings loss = settings.loss;
  if (settings.awareness.devices && neurons_vary(circuit, circuit.layer_count() - 1))
    loss.logit_per_mV /= 2;
  return loss;
}

}  // namespace

void check_training_memory(const NetworkConfig& circuit, const TrainSettings& settings) {
  if (!circuit.is_sequence_network()) {
    BatchGradient::check_memory(circuit.coarsened(settings.step_multiple));
    return;
  }
  const AugmentationSettings changes =
      circuit.has_sequences ? settings.augmentation : AugmentationSettings{};
  const auto steps = static_cast<int>(std::lround(circuit.steps * (1 + changes.stretch)));
  SequenceGradient::check_memory(
      circuit, changes.crop_steps > 0 ? std::min(steps, changes.crop_steps) : steps);
}

TrainingState untrained_state(const NetworkConfig& circuit, std::uint64_t seed) {
  TrainingState state;
  state.weights = initial_weights(circuit, seed);
  state.optimiser = {.mean = zero_weights(circuit), .mean_square = zero_weights(circuit)};
  return state;
}

Trainer::Trainer(const NetworkConfig& circuit, const TrainSettings& settings,
                 const TileSettings& tiles, const TrainingSplit& images, std::uint64_t seed,
                 int threads, TrainingState state, const Communicator& communicator,
                 const CoreWords& words)
    : circuit_(circuit),
      settings_(settings),
      images_(images),
      seed_(seed),
      threads_(threads),
      communicator_(communicator),
      batches_per_epoch_(parts_of(images.training.size(), settings.batch_size)),
      state_(std::move(state)),
      awareness_(settings.awareness, tiles, seed, threads, circuit.layer_count()) {
  check_training_memory(circuit, settings);
  const LossSettings loss = loss_for(circuit, settings);
  if (circuit.is_sequence_network()) {
    differentiate_ = differentiator(std::make_shared<SequenceGradient>(
        circuit, loss, threads, communicator,
        settings.awareness.converters ? std::optional(words) : std::nullopt));
  } else {
    differentiate_ = differentiator(std::make_shared<BatchGradient>(
        circuit.coarsened(settings.step_multiple), loss, threads, communicator));
  }
  check_fit(circuit, images.training);
  check_fit(circuit, images.validation);
}

double Trainer::samples_per_s() const { return elapsed_s_ > 0 ? samples_trained_ / elapsed_s_ : 0; }

bool Trainer::train_batch() {
  const Stopwatch stopwatch;
  const Batch batch = next_batch();
  const double loss =
      differentiate_(awareness_.on_cells(state_.weights, batches_done()), batch, gradient_);
  if (settings_.gradient_clip > 0) clip_norm(gradient_, settings_.gradient_clip);
  const std::size_t layers = circuit_.layer_count();
  state_.optimiser.update(state_.weights, gradient_, learning_rate(), settings_.weight_decay,
                          layers);
  for (std::size_t log_tau = 2 * layers; log_tau < state_.weights.size(); ++log_tau) {
    state_.weights[log_tau] = state_.weights[log_tau].cwiseMax(-kMostLogTau).cwiseMin(kMostLogTau);
  }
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
  const auto groups = static_cast<std::uint64_t>(parts_of(settings_.batch_size, kLanes));
  for (std::uint64_t group = 0; settings_.awareness.devices && group < groups; ++group)
    batch.chips.push_back({seed_, (batch_index * groups) + group, StreamId::kTrainingNeurons});
  const int count = std::min(images.size() - first, settings_.batch_size);
  std::vector<Shift> shifts;
  for (const int image : std::span(epoch_order_).subspan(first, count)) {
    shifts.push_back(
        {.down = random.integer(-reach, reach), .right = random.integer(-reach, reach)});
    batch.labels.push_back(images.labels[image]);
    if (circuit_.has_sequences && !images.step_labels.empty())
      batch.step_labels.push_back(images.step_labels[image]);
  }
  batch.inputs.resize(count);
  parallel_for(parts_of(count, kLanes), threads_, [&](int group, int /*worker*/) {
    for (int index = group * kLanes; index < std::min(count, (group + 1) * kLanes); ++index) {
      batch.inputs[index] = images.inputs(epoch_order_[first + index], shifts[index]);
      if (!circuit_.has_sequences) continue;
      StepLabels none;
      Random changes(seed_, StreamId::kAugmentation,
                     {batch_index, static_cast<std::uint64_t>(first + index)});
      augment(settings_.augmentation, images.features(), changes, batch.inputs[index],
              batch.step_labels.empty() ? none : batch.step_labels[index]);
    }
  });
  return batch;
}

double Trainer::learning_rate() const {
  const double done = static_cast<double>(batches_done()) / static_cast<double>(total_batches());
  return settings_.learning_rate * (1 + std::cos(std::numbers::pi * done)) / 2;
}

double Trainer::validation_accuracy() const {
  const Dataset own = images_.validation.select(communicator_.own_parts(images_.validation.size()));
  const std::vector<int> classes = classify({circuit_, state_.weights}, own, threads_);
  const Score score = score_of(classes, own.targets());
  Score total;
  for (const auto part : {&Score::right, &Score::counted}) {
    for (const std::string& count : communicator_.all_gather(std::to_string(score.*part)))
      total.*part += std::stoll(count);
  }
  return total.accuracy();
}

void Trainer::finish_epoch() {
  EpochRecord record;
  record.loss = std::exchange(state_.epoch_loss_sum, 0) / images_.training.size();
  if (images_.validation.size() > 0) record.validation_accuracy = validation_accuracy();
  state_.epochs.push_back(record);
  epoch_order_.clear();
}

}  // namespace neuristor
