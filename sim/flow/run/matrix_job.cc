#include "sim/flow/run/matrix_job.h"

#include <algorithm>
#include <string>

#include "model/frontend/samples.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/weight_file.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/run/learning.h"
#include "sim/flow/run/training.h"

namespace neuristor {
namespace {

Experiment without_damage(Experiment experiment) {
  Imperfections& faults = experiment.tiles.device.imperfections;
  faults.drift_exponent = faults.stuck_low = faults.stuck_high = 0;
  faults.relaxation.clear();
  return experiment;
}

}  // namespace

bool MatrixJob::starts_trained() const { return obstacles_of(experiment()).gradient.empty(); }

const RunFolder& MatrixJob::start() {
  if (starts_trained() && options_.weights.empty()) {
    check_training_memory(experiment().circuit, experiment().train);
  }
  test_samples_ = load_test_samples(experiment(), experiment().data.samples);
  samples_ = load_training_split(experiment());
  return plan_.start(context_);
}

// Given weights become the first checkpoint, so resuming and other ranks need not know of them.
Json MatrixJob::train_in(const RunFolder& folder) {
  if (!options_.first_weights.empty()) {
    TrainingState state = untrained_state(experiment().circuit, experiment().seed);
    state.weights = read_weights(options_.first_weights, weight_slots(experiment()));
    const std::uint32_t data_checksum = samples_.training.checksum();
    if (!folder.load_checkpoint(data_checksum)) folder.save_checkpoint(state, data_checksum);
  }
  return neuristor::train(folder, samples_, shared_, experiment().data.path);
}

Json MatrixJob::train() {
  refuse_if(obstacles_of(experiment()).gradient);
  // A faulty file must leave no folder behind.
  if (!options_.first_weights.empty())
    static_cast<void>(read_weights(options_.first_weights, weight_slots(experiment())));
  Json training = train_in(start());
  plan_.finish();
  return training;
}

Json MatrixJob::learn() {
  check_learnable(experiment(), options_.lockstep);
  Json result = Json::object();
  if (!options_.weights.empty()) {
    adopt_weights();
    result["weights_from"] = options_.weights.string();
  } else if (const RunFolder& folder = start(); starts_trained() && !folder.has_weights()) {
    result["train"] = train_in(folder);
  }
  const Json learning = neuristor::learn(plan_.start(), samples_, options_.lockstep, context_);
  if (!learning.contains("first_mismatch")) {
    plan_.finish();
    result.update(measure_learning());
  }
  result.update(learning);
  return result;
}

void MatrixJob::adopt_weights() {
  const std::string name = options_.weights.string();
  const RunFolder source = RunFolder::open(options_.weights);
  if (source.experiment().circuit.layers != experiment().circuit.layers || !starts_trained()) {
    throw Error(
        "{}: with --weights, network.layers and neuron.kind are this run's, and cannot be set",
        name);
  }
  const Weights weights = source.load_weights();
  const RunFolder& folder = start();
  if (folder.has_weights() && folder.load_weights() != weights) {
    throw Error("{}: began with other weights than those of {}", folder.path().string(), name);
  }
  folder.save_weights(weights);
}

Json MatrixJob::measure_learning() {
  TrainedRun learnt = trained_run();
  const Level level = std::min(experiment().learn.level, Level::kFixed);
  const double accuracy =
      checked_accuracy(level, evaluate(learnt, level, test_samples_).classes, test_samples_);
  Json result = test_samples_to_json(test_samples_);
  result["accuracy"] = accuracy;
  if (!starts_trained()) return result;

  const auto as_programmed = [&](const Experiment& settings) {
    TrainedRun run(plan_.start(), settings, context_);
    run.use_chip(run.program_chip());
    return agreement(evaluate(run, level, test_samples_).classes, test_samples_.labels);
  };
  const double before = as_programmed(experiment());
  const double undamaged = as_programmed(without_damage(experiment()));
  result["accuracy_before"] = before;
  result["accuracy_undamaged"] = undamaged;
  if (undamaged > before) result["recovered_fraction"] = (accuracy - before) / (undamaged - before);
  return result;
}

}  // namespace neuristor
