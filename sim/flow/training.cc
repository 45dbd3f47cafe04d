#include "neuristor/flow/training.h"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "neuristor/data/image_folder.h"
#include "neuristor/events/event_frames.h"
#include "neuristor/learning/trainer.h"
#include "neuristor/simd/lane_array.h"
#include "neuristor/store/run_tensors.h"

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

}  // namespace

ImageSet load_samples(const Experiment& experiment, Split split, int samples) {
  const Circuit& circuit = experiment.circuit;
  const EventSettings& events = experiment.events;
  DataSettings data = experiment.data;
  data.samples = samples;
  if (experiment.has_threshold_neurons()) {
    const EventSet recordings = load_events(data, split, events.binning(circuit.steps));
    check_fit(experiment.threshold_circuit(), recordings);
    return frames_of(recordings, events.full_count);
  }
  ImageSet images =
      circuit.has_frames
          ? frames_of(load_events(data, split, events.binning(circuit.frames())), events.full_count)
          : load_images(data, split);
  check_fit(circuit, images);
  return images;
}

TrainingSplit load_training_split(const Experiment& experiment) {
  return hold_out(load_samples(experiment, Split::kTrain, experiment.data.samples),
                  experiment.train.validation_fraction);
}

Json train(const RunFolder& run, const TrainingSplit& images, const Context& context) {
  const Experiment& experiment = run.experiment();
  const TrainSettings& settings = experiment.train;
  const std::uint32_t data_checksum = images.training.checksum();
  std::optional<TrainingState> saved = run.load_checkpoint(data_checksum);
  if (saved) context.note(fmt::format("resuming after batch {}", saved->optimiser.updates));
  Trainer trainer(experiment.circuit, settings, experiment.tiles, images, experiment.seed,
                  context.threads,
                  saved ? std::move(*saved) : untrained_state(experiment.circuit, experiment.seed));

  const Progress progress = context.begin("training");
  const std::int64_t first_batch = trainer.batches_done();
  while (trainer.batches_done() < trainer.total_batches()) {
    const bool ends_epoch = trainer.train_batch();
    if (ends_epoch || trainer.batches_done() % settings.checkpoint_batches == 0) {
      run.save_checkpoint(trainer.state(), data_checksum);
    }
    progress(trainer.batches_done() - first_batch, trainer.total_batches() - first_batch);
    if (ends_epoch) context.note(describe_epoch(trainer.state().epochs, settings.epochs));
  }
  run.save_weights(trainer.state().weights);
  return {{"samples_per_s", trainer.samples_per_s()},
          {"threads", context.threads},
          {"instruction_set", instruction_set_name()},
          {"training_samples", images.training.size()},
          {"validation_samples", images.validation.size()},
          {"epochs", epochs_to_json(trainer.state().epochs)}};
}

}  // namespace neuristor
