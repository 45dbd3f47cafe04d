#include "sim/flow/run/learner.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "model/base/error.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/run/learning.h"
#include "sim/flow/run/local_learner.h"
#include "sim/flow/run/training.h"
#include "model/learning/gradient/batch_gradient.h"
#include "model/backend/lanes/classify.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "model/store/run_tensors.h"
#include "model/store/weight_file.h"

namespace neuristor {
namespace {

// The network and its data are those of the run that it comes from, unless the user says otherwise.
RunRequest with_network_of(RunRequest request, const fs::path& source) {
  if (source.empty()) return request;
  const RunFolder run = RunFolder::open(source);
  if (run.experiment().has_threshold_neurons() || run.experiment().is_graph() ||
      !run.has_weights()) {
    throw Error("{}: --weights needs a run with a trained MIF network", source.string());
  }
  request.earlier_data = experiment_with(run, {}).data.record;
  std::vector<Entry> entries = entries_of(run.experiment());
  std::erase_if(entries, [](const Entry& entry) {
    return std::ranges::none_of(
        std::initializer_list<std::string_view>{"data.", "events.", "network.", "neuron.",
                                                "synapse.", "simulation.", "train."},
        [&](std::string_view section) { return entry.key.starts_with(section); });
  });
  const std::vector<std::string> assignments = assignments_of(entries);
  request.overrides.insert(request.overrides.begin(), assignments.begin(), assignments.end());
  return request;
}

Experiment without_damage(Experiment experiment) {
  Imperfections& faults = experiment.tiles.device.imperfections;
  faults.drift_exponent = faults.stuck_low = faults.stuck_high = 0;
  return experiment;
}

}  // namespace

RunJob::RunJob(const RunRequest& request, LearnOptions options, const Context& context)
    : options_(std::move(options)),
      first_weights_(request.first_weights),
      shared_(context),
      context_(context.alone()),
      plan_(with_network_of(request, options_.weights)) {
  warn_of_unread(users_settings(request.experiment, request.overrides),
                 readers_of_run(experiment()), &experiment());
}

const RunFolder& RunJob::start() {
  const RunFolder& run = plan_.start();
  context_.note(fmt::format("writing to {}", plan_.path().string()));
  return run;
}

void RunJob::load_samples() {
  test_samples_ = load_test_samples(experiment(), experiment().data.samples);
  samples_ = load_training_split(experiment());
}

Json RunJob::train() {
  check_not_spiking(experiment());
  if (experiment().has_threshold_neurons()) {
    throw Error("threshold neurons are not trained beforehand; use: neuristor learn");
  }
  BatchGradient::check_memory(experiment().circuit.coarsened(experiment().train.step_multiple));
  load_samples();
  Json training = train_from_start();
  plan_.finish();
  return training;
}

// Given weights become the first checkpoint, so resuming and other ranks need not know of them.
Json RunJob::train_from_start() {
  if (first_weights_.empty())
    return neuristor::train(start(), samples_, shared_, experiment().data.path);
  TrainingState state = untrained_state(experiment().circuit, experiment().seed);
  state.weights = read_weights(first_weights_, experiment().layer_shapes());
  const std::uint32_t data_checksum = samples_.training.checksum();
  if (!start().load_checkpoint(data_checksum)) folder().save_checkpoint(state, data_checksum);
  return neuristor::train(folder(), samples_, shared_, experiment().data.path);
}

// It takes little time, so it has no checkpoint, and resuming starts it again.
Json RunJob::learn_by_rule() {
  const RtlOptions& rtl = options_.lockstep;
  if (!options_.weights.empty() || !rtl.rtl.empty() || !rtl.waves.empty() || rtl.gates) {
    throw Error("--weights, --rtl, --waves and --gates need learn.rule={}", kErrorTriggered);
  }
  SpikingJob job(experiment(), context_);
  Json result = job.learn(start());
  plan_.finish();
  for (const char* file : {"picture", "probes"}) {
    if (result.contains(file)) result[file] = folder().path() / result[file].get<std::string>();
  }
  return result;
}

Json RunJob::learn() {
  if (experiment().is_spiking()) return learn_by_rule();
  check_learnable(experiment(), options_.lockstep);
  Json result = Json::object();
  if (!options_.weights.empty()) {
    adopt_weights();
    result["weights_from"] = options_.weights.string();
  } else if (experiment().has_threshold_neurons()) {
    load_samples();
    start();
  } else {
    BatchGradient::check_memory(experiment().circuit.coarsened(experiment().train.step_multiple));
    load_samples();
    if (!start().has_weights())
      result["train"] = neuristor::train(folder(), samples_, shared_, experiment().data.path);
  }
  const Json learning = neuristor::learn(folder(), samples_, options_.lockstep, context_);
  if (!learning.contains("first_mismatch")) {
    plan_.finish();
    result.update(measure_learning());
  }
  result.update(learning);
  return result;
}

void RunJob::adopt_weights() {
  const std::string name = options_.weights.string();
  const RunFolder source = RunFolder::open(options_.weights);
  if (source.experiment().circuit.layers != experiment().circuit.layers ||
      experiment().has_threshold_neurons()) {
    throw Error(
        "{}: with --weights, network.layers and neuron.kind are this run's, and cannot be set",
        name);
  }
  const Weights weights = source.load_weights();
  load_samples();
  if (start().has_weights() && folder().load_weights() != weights) {
    throw Error("{}: began with other weights than those of {}", folder().path().string(), name);
  }
  folder().save_weights(weights);
}

Json RunJob::measure_learning() {
  TrainedRun learnt = trained_run();
  const Level level = std::min(experiment().learn.level, Level::kFixed);
  const double accuracy =
      checked_accuracy(level, evaluate(learnt, level, test_samples_).classes, test_samples_);
  Json result = test_samples_to_json(test_samples_);
  result["accuracy"] = accuracy;
  if (experiment().has_threshold_neurons()) return result;

  const auto as_programmed = [&](const Experiment& settings) {
    TrainedRun run(folder(), settings, context_);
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
