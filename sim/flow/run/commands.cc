#include "sim/flow/run/commands.h"

#include "model/base/error.h"
#include "model/base/subprocess.h"
#include "model/data/class_names.h"
#include "model/data/picture_folder.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/cost_command.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/eval/levels.h"
#include "sim/flow/io/own_data_summary.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/run/local_learner.h"
#include "model/backend/lanes/classify.h"

namespace neuristor {
namespace {

void save_chip(TrainedRun& run) {
  if (run.experiment().learns_on_tiles()) return;
  run.folder().save_chip(run.chip(), run.experiment(), run.network().weights);
}

// What learns on cells learns again on ideal weights, to show what the cells cost.
Json run_spiking(RunJob& job, const Context& context) {
  const Experiment& experiment = job.experiment();
  const Json learning = job.learn();
  Json result = identity_of(job.folder(), experiment, experiment.learn.level);
  result["learn"] = learning;
  if (learning.contains("accuracy")) {
    result["samples"] = learning["samples"];
    if (experiment.learns_on_tiles()) {
      result["accuracy"]["float"] = SpikingJob(experiment, context).accuracy_at(Level::kFloat);
    }
    result["accuracy"][name_of(experiment.learn.level)] = learning["accuracy"];
  }
  return saved(job.folder(), result);
}

Json eval_spiking(const RunFolder& folder, const RunQuery& query, Level level,
                  const Context& context) {
  Experiment experiment = query.experiment_for(folder, readers_at(level));
  experiment.data.samples = query.samples.value_or(experiment.data.samples);
  experiment.spiking.probes = {};
  Json result = identity_of(folder, experiment, level);
  result.update(SpikingJob(experiment, context).evaluate(folder, level));
  result["labels"] = labels_of(result["classes"].get<std::vector<int>>(), experiment.data);
  return result;
}

// A fault in these would otherwise show only after the training.
void check_later_steps(const Experiment& experiment) {
  if (!experiment.has_fixed_level()) return;
  if (experiment.has_mif_neurons()) {
    static_cast<void>(quantise_neuron(experiment.circuit, experiment.fixed));
    check_rtl_options(experiment, {});
  }
  check_cost_assumptions(experiment);
  const Technology technology = technology_of(experiment);
  if (!experiment.fits_core()) return;
  check_build_tools();
  if (experiment.cost.gate_cycles == 0) return;
  check_installed({"yosys", "sta"});
  static_cast<void>(cells_of(technology));
}

}  // namespace

Experiment RunQuery::experiment_for(const RunFolder& folder, Readers readers) const {
  Experiment experiment = experiment_with(folder, overrides);
  warn_of_unread(overrides, readers, &experiment);
  return experiment;
}

Json train_command(const RunRequest& request, const Context& context) {
  RunJob job(request, {}, context);
  const Json training = job.train();
  TrainedRun run = job.trained_run();
  const std::vector<int> classes = evaluate(run, Level::kFloat, job.test_samples()).classes;
  Json result = identity_of(run.folder(), run.experiment(), Level::kFloat);
  result.update(test_samples_to_json(job.test_samples()));
  result["accuracy"]["float"] = checked_accuracy(Level::kFloat, classes, job.test_samples());
  result.update(training);
  return saved(run.folder(), result);
}

Json learn_command(const RunRequest& request, const LearnOptions& options, const Context& context) {
  RunJob job(request, options, context);
  const Json learning = job.learn();
  Json result = identity_of(job.folder(), job.experiment(), job.experiment().learn.level);
  result.update(learning);
  return saved(job.folder(), result);
}

Json run_command(const RunRequest& request, const Context& context) {
  RunJob job(request, {}, context);
  const Experiment& experiment = job.experiment();
  if (experiment.is_spiking()) return run_spiking(job, context);
  check_later_steps(experiment);
  const Json making = experiment.learns() ? job.learn() : job.train();
  Json result = identity_of(job.folder(), experiment,
                            experiment.has_fixed_level() ? Level::kRtl : Level::kCrossbar);
  result[experiment.learns() ? "learn" : "train"] = making;
  if (!making.contains("first_mismatch")) {
    TrainedRun run = job.trained_run();
    save_chip(run);
    result.update(measure_levels(run, job.test_samples()));
  }
  return saved(job.folder(), result);
}

Json map_command(const RunQuery& query, const Context& context) {
  RunFolder folder = RunFolder::open(query.run);
  check_not_spiking(folder.experiment());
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
  save_chip(run);
  result.update(mapping_to_json(run.chip()));
  return result;
}

Json eval_command(const RunQuery& query, Level level, const Context& context) {
  const RunFolder folder = RunFolder::open(query.run);
  if (folder.experiment().is_spiking()) return eval_spiking(folder, query, level, context);
  TrainedRun run(folder, query.experiment_for(folder, readers_at(level)), context);
  const Experiment& experiment = run.experiment();
  const int usual_samples = level == Level::kRtl && experiment.has_labels()
                                ? experiment.verify.samples
                                : experiment.data.samples;
  const Dataset images = load_test_samples(experiment, query.samples.value_or(usual_samples));

  const Evaluation evaluation = evaluate(run, level, images);
  const std::vector<int>& classes = evaluation.classes;
  Json result = identity_of(folder, experiment, level);
  result["level"] = name_of(level);
  result.update(test_samples_to_json(images));
  result["samples"] = classes.size();
  if (!classes.empty()) {
    if (experiment.has_labels()) result["accuracy"] = checked_accuracy(level, classes, images);
    result["agreement_with_float"] = agreement(
        classes, level == Level::kFloat ? classes : evaluate(run, Level::kFloat, images).classes);
  }
  result.update(evaluation.details);
  result["classes"] = classes;
  result["labels"] = labels_of(classes, experiment.data);
  if (!experiment.data.classes.empty()) result["class_names"] = class_names(experiment.data, 0);
  for (const fs::path& picture : pictures_at(experiment.data.input)) {
    if (result["files"].size() < classes.size()) result["files"].push_back(picture.string());
  }
  return result;
}

Json verify_command(const RunQuery& query, const VerifyOptions& options, const Context& context) {
  const RunFolder folder = RunFolder::open(query.run);
  TrainedRun run(folder, query.experiment_for(folder, readers_at(Level::kRtl)), context);
  const int samples = query.samples.value_or(run.experiment().verify.samples);
  const Dataset images =
      test_samples_or_random(run.experiment(), samples == 0 ? 0 : options.first_sample + samples);
  const Verification verification = verify(run, images, options);
  Json result = identity_of(folder, run.experiment(), Level::kRtl);
  if (!run.experiment().has_input()) result["input"] = "random";
  result.update(verification.summary);
  result["classes"] = verification.classes;
  return result;
}

}  // namespace neuristor
