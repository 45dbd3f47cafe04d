#include "sim/flow/run/training.h"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "model/base/error.h"
#include "model/frontend/samples.h"
#include "model/learning/gradient/trainer.h"
#include "model/simd/instruction_set.h"
#include "model/store/run_tensors.h"

namespace neuristor {
namespace {

std::string describe_epoch(const std::vector<EpochRecord>& epochs, int total) {
  const EpochRecord& last = epochs.back();
  std::string line = fmt::format("epoch {} of {}: loss {:.4f}", epochs.size(), total, last.loss);
  if (last.validation_accuracy) {
    line += fmt::format(", validation accuracy {:.2f}%", 100 * *last.validation_accuracy);
  }
  return line;
}

Json train_as_rank(const RunFolder& run, const TrainingSplit& images, const Context& context) {
  const Communicator& communicator = *context.communicator;
  const Experiment& experiment = run.experiment();
  const TrainSettings& settings = experiment.train;
  const std::uint32_t data_checksum = images.training.checksum();
  if (communicator.broadcast(std::to_string(data_checksum)) != std::to_string(data_checksum)) {
    throw Error("rank {} has other training data than rank 0", communicator.rank());
  }
  std::optional<TrainingState> saved = run.load_checkpoint(data_checksum);
  if (saved && saved->optimiser.updates > 0)
    context.note(fmt::format("resuming after batch {}", saved->optimiser.updates));
  Trainer trainer(experiment.circuit, settings, experiment.tiles, images, experiment.seed,
                  context.threads,
                  saved ? std::move(*saved) : untrained_state(experiment.circuit, experiment.seed),
                  communicator, experiment.core_words());

  constexpr int kFewestMilestones = 10;
  const Progress progress = context.begin("training");
  const std::int64_t first_batch = trainer.batches_done();
  while (trainer.batches_done() < trainer.total_batches()) {
    const bool ends_epoch = trainer.train_batch();
    // Of a small set's many short epochs, only some are worth a line and a checkpoint.
    const auto epochs_left = settings.epochs - std::ssize(trainer.state().epochs);
    const bool is_milestone =
        ends_epoch && epochs_left % std::max(1, settings.epochs / kFewestMilestones) == 0;
    if (communicator.is_root() &&
        (is_milestone || trainer.batches_done() % settings.checkpoint_batches == 0)) {
      run.save_checkpoint(trainer.state(), data_checksum);
    }
    progress(trainer.batches_done() - first_batch, trainer.total_batches() - first_batch);
    if (is_milestone) context.note(describe_epoch(trainer.state().epochs, settings.epochs));
  }
  if (communicator.is_root()) run.save_weights(trainer.state().weights);
  return {{"samples_per_s", trainer.samples_per_s()},
          {"threads", context.threads},
          {"instruction_set", instruction_set_name()},
          {"training_samples", images.training.size()},
          {"validation_samples", images.validation.size()},
          {"epochs", epochs_to_json(trainer.state().epochs)}};
}

}  // namespace

Json train(const RunFolder& run, const TrainingSplit& images, const Context& context,
           const std::string& data_path) {
  static_cast<void>(context.communicator->broadcast(fs::absolute(run.path()).string()));
  static_cast<void>(context.communicator->broadcast(data_path));
  return train_as_rank(run, images, context);
}

Json with_training_help(const Context& context, const std::function<Json()>& work) {
  const Communicator& communicator = *context.communicator;
  if (communicator.is_root()) {
    Json result = work();
    communicator.barrier();  // An empty message lets the others go.
    return result;
  }
  for (std::string path; !(path = communicator.broadcast("")).empty();) {
    const RunFolder run = RunFolder::open(path);
    Experiment experiment = run.experiment();
    experiment.data.path = communicator.broadcast("");
    static_cast<void>(train_as_rank(run, load_training_split(experiment), context));
  }
  return {};
}

}  // namespace neuristor
