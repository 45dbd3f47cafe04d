#include "sim/flow/run/commands.h"

#include <algorithm>
#include <string_view>

#include "model/data/class_names.h"
#include "model/data/picture_folder.h"
#include "model/data/sequences/sound_folder.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/eval/levels.h"
#include "sim/flow/io/own_data_summary.h"
#include "sim/flow/run/matrix_job.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

// The network and its data are those of the run that it comes from, unless the user says otherwise.
RunRequest with_network_of(RunRequest request, const fs::path& source) {
  if (source.empty()) return request;
  const RunFolder run = RunFolder::open(source);
  if (!obstacles_of(run.experiment()).gradient.empty() || !run.has_weights()) {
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

void warn_of_unread(const RunRequest& request, const Experiment& experiment) {
  neuristor::warn_of_unread(users_settings(request.experiment, request.overrides),
                            readers_of_run(experiment), &experiment);
}

}  // namespace

Experiment RunQuery::experiment_for(const RunFolder& folder, Readers readers) const {
  Experiment experiment = experiment_with(folder, overrides);
  warn_of_unread(overrides, readers, &experiment);
  return experiment;
}

Json train_command(const RunRequest& request, const Context& context) {
  PlannedRun plan(request);
  warn_of_unread(request, plan.experiment());
  MatrixJob job(plan, {.first_weights = request.first_weights}, context);
  const Json training = job.train();
  TrainedRun run = job.trained_run();
  const std::vector<int> classes = evaluate(run, Level::kFloat, job.test_samples()).classes;

  Json result = identity_of(plan.start(), run.experiment(), Level::kFloat);
  result.update(test_samples_to_json(job.test_samples()));
  result["accuracy"]["float"] = checked_accuracy(Level::kFloat, classes, job.test_samples());
  result.update(training);
  return saved(plan.start(), result);
}

Json learn_command(const RunRequest& request, const LearnOptions& options, const Context& context) {
  PlannedRun plan(with_network_of(request, options.weights));
  const Experiment& experiment = plan.experiment();
  warn_of_unread(request, experiment);
  const Json learning = learner_for(experiment.learn).learn(plan, options, context);
  Json result = identity_of(plan.start(), experiment, experiment.learn.level);
  result.update(learning);
  return saved(plan.start(), result);
}

Json run_command(const RunRequest& request, const Context& context) {
  PlannedRun plan(request);
  warn_of_unread(request, plan.experiment());
  const Json result = learner_for(plan.experiment().learn)
                          .run(plan, {.first_weights = request.first_weights}, context);
  return saved(plan.start(), result);
}

Json map_command(const RunQuery& query, const Context& context) {
  RunFolder folder = RunFolder::open(query.run);
  refuse_if(obstacles_of(folder.experiment()).mapping);
  if (folder.experiment().learns_on_tiles()) {
    throw Error("{}: its tiles learn online, and programming them would undo that",
                query.run.string());
  }
  folder.lock();
  Experiment experiment = query.experiment_for(folder, readers_of_run(folder.experiment()));
  if (query.samples) {
    constexpr int kAll = 1'000'000'000;
    experiment.converters.calibration_samples = *query.samples == 0 ? kAll : *query.samples;
  }
  TrainedRun run(folder, experiment, context);
  Json result = identity_of(folder, experiment, Level::kCrossbar);
  folder.save_tiles(run.chip(), experiment, run.weights());
  result.update(mapping_to_json(run.chip()));
  return result;
}

Json eval_command(const RunQuery& query, Level level, const Context& context) {
  const RunFolder folder = RunFolder::open(query.run);
  const Experiment experiment = query.experiment_for(folder, readers_at(level));
  refuse_if(Backend::at(level).obstacle(obstacles_of(experiment)));
  Json result = identity_of(folder, experiment, level);
  result["level"] = name_of(level);
  result.update(
      learner_for(experiment.learn).test(folder, experiment, level, query.samples, context));

  const auto classes = result["classes"].get<std::vector<int>>();
  result["labels"] = labels_of(classes, experiment.data);
  if (!experiment.data.classes.empty()) result["class_names"] = class_names(experiment.data, 0);
  for (const auto files_at : {pictures_at, sounds_at}) {
    for (const fs::path& file : files_at(experiment.data.input)) {
      if (result["files"].size() < result["samples"]) result["files"].push_back(file.string());
    }
  }
  return result;
}

Json verify_command(const RunQuery& query, const VerifyOptions& options, const Context& context) {
  const RunFolder folder = RunFolder::open(query.run);
  TrainedRun run(folder, query.experiment_for(folder, readers_at(Level::kRtl)), context);
  const int samples = query.samples.value_or(run.experiment().verify.samples);
  const Dataset tests =
      test_samples_or_random(run.experiment(), samples == 0 ? 0 : options.first_sample + samples);
  const Verification verification = verify(run, tests, options);

  Json result = identity_of(folder, run.experiment(), Level::kRtl);
  if (!run.experiment().has_input()) result["input"] = "random";
  result.update(verification.summary);
  result["classes"] = verification.classes;
  return result;
}

}  // namespace neuristor
