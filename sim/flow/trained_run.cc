#include "neuristor/flow/trained_run.h"

#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/flow/training.h"
#include "neuristor/online/threshold_chip.h"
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
    if (change.stage == Stage::kMapping && run.experiment().learns_on_tiles()) {
      throw Error("{}: its tiles have learnt, so {} cannot change; learn a new run",
                  run.path().string(), change.key);
    }
  }
  check_experiment(experiment);
  return experiment;
}

TrainedRun::TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context)
    : TrainedRun(folder, std::move(experiment), context, folder.load_weights()) {}

TrainedRun::TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context,
                       Weights weights)
    : folder_(folder),
      experiment_(std::move(experiment)),
      context_(context),
      network_{.circuit = experiment_.circuit, .weights = std::move(weights)} {}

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
  if (!chip_ && experiment_.learns_on_tiles()) {
    throw Error("{}: learning has not finished; go on with: neuristor learn {} --resume",
                folder_.path().string(), shell_quote(folder_.path().string()));
  }
  if (!chip_) chip_ = program_chip();
  return *chip_;
}

Chip TrainedRun::program_chip() {
  if (experiment_.has_threshold_neurons()) {
    return map_to_chip(experiment_.threshold_circuit(), network_.weights, experiment_.tiles,
                       experiment_.seed, context_.threads);
  }
  return map_to_chip(network_, experiment_.tiles, calibration(), context_.threads,
                     experiment_.seed);
}

const Program& TrainedRun::program() {
  if (program_) return *program_;
  check_fixed_level(experiment_);
  const CoreWords words{experiment_.fixed, experiment_.converters};
  if (experiment_.has_threshold_neurons()) {
    program_ = quantise(experiment_.threshold_circuit(), chip(), words.formats, words.converters);
    program_->rule = local_rule().rule;
  } else {
    program_ = quantise(chip(), words.formats, words.converters);
    // Its core has a learner, even while it only classifies.
    if (experiment_.learns_on_tiles())
      program_->rule = plan_retuning(network_, chip(), experiment_.learn, words).rule;
  }
  program_->lanes = experiment_.core.lanes;
  return *program_;
}

RulePlan TrainedRun::local_rule() const {
  RulePlan plan =
      plan_local_learning(experiment_.threshold_circuit(), experiment_.learn,
                          {experiment_.fixed, experiment_.converters}, folder_.experiment().seed);
  if (folder_.has_weights()) folder_.load_classifiers(plan.rule.tables);
  return plan;
}

ImageSet load_test_images(const Experiment& experiment, int samples) {
  return load_samples(experiment, Split::kTest, samples);
}

}  // namespace neuristor
