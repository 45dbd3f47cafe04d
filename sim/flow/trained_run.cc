#include "neuristor/flow/trained_run.h"

#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/flow/training.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {

Experiment experiment_with(const RunFolder& run, const std::vector<std::string>& overrides) {
  Experiment experiment = run.mapped_experiment();
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  for (const Entry& change : changes_from(run.experiment(), experiment)) {
    if (change.stage == Stage::kTraining) {
      throw Error("{}: is already trained, so {} cannot change; train a new run",
                  run.path().string(), change.key);
    }
  }
  check_experiment(experiment);
  return experiment;
}

TrainedRun::TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context)
    : folder_(folder),
      experiment_(std::move(experiment)),
      context_(context),
      network_{.circuit = experiment_.circuit, .weights = folder.load_weights()} {}

const ImageSet& TrainedRun::calibration() {
  if (!calibration_) {
    Experiment as_trained = experiment_;
    as_trained.data.samples = folder_.experiment().data.samples;
    calibration_ = load_training_split(as_trained).training;
    calibration_->keep_first(experiment_.converters.calibration_samples);
  }
  return *calibration_;
}

void TrainedRun::share_calibration(std::optional<ImageSet>& shared) {
  if (!shared) shared = calibration();
  calibration_ = shared;
}

const Chip& TrainedRun::chip() {
  if (!chip_) chip_ = folder_.load_chip(experiment_, network_.weights);
  if (!chip_) {
    chip_ =
        map_to_chip(network_, experiment_.tiles, calibration(), context_.threads, experiment_.seed);
  }
  return *chip_;
}

const Program& TrainedRun::program() {
  if (!program_) program_ = quantise(chip(), experiment_.fixed, experiment_.converters);
  return *program_;
}

ImageSet load_test_images(const Experiment& experiment, int samples) {
  return load_samples(experiment, Split::kTest, samples);
}

}  // namespace neuristor
