#include "neuristor/flow/verification.h"

#include <algorithm>
#include <string>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

std::string replay_command(const TrainedRun& run, const VerifyOptions& options, int first_sample,
                           int last_sample) {
  std::vector<std::string> words{fs::read_symlink("/proc/self/exe"),
                                 "verify",
                                 fs::absolute(run.folder().path()),
                                 "--first",
                                 std::to_string(first_sample),
                                 "--samples",
                                 std::to_string(last_sample + 1 - first_sample)};
  if (!options.rtl.empty()) words.insert(words.end(), {"--rtl", fs::absolute(options.rtl)});
  for (const Entry& change : changes_from(run.folder().mapped_experiment(), run.experiment())) {
    words.insert(words.end(), {"--set", change.assignment()});
  }
  std::ranges::transform(words, words.begin(), shell_quote);
  return fmt::format("{}", fmt::join(words, " "));
}

void check_options(const VerifyOptions& options, const ImageSet& images) {
  if (options.first_sample >= images.size()) {
    throw Error("--first is {}, but the test set has {} images", options.first_sample,
                images.size());
  }
  if (options.waves.empty()) return;
  static_cast<void>(wave_format_of(options.waves));
  if (!fs::is_directory(fs::absolute(options.waves).parent_path())) {
    throw Error("{}: its folder does not exist", options.waves.string());
  }
}

}  // namespace

LockstepPlan plan_lockstep(const Experiment& experiment, const Context& context) {
  LockstepPlan plan;
  plan.seed = experiment.seed;
  plan.stall_fraction = experiment.verify.stall_fraction;
  plan.processes = context.threads;
  plan.on_build = [&context] { context.note("compiling this variant of the RTL, once"); };
  return plan;
}

Json mismatch_to_json(const Mismatch& mismatch) {
  Json differences = Json::array();
  for (const Difference& difference : mismatch.differences) {
    differences.push_back({{"signal", difference.signal},
                           {"expected", difference.expected},
                           {"rtl", difference.rtl}});
  }
  return {{"cycle", mismatch.cycle},   {"sample", mismatch.sample},
          {"step", mismatch.step},     {"layer", mismatch.layer},
          {"neuron", mismatch.neuron}, {"reference", mismatch.reference},
          {"differences", differences}};
}

Verification verify(TrainedRun& run, const ImageSet& images, const VerifyOptions& options) {
  check_options(options, images);
  const Program& program = run.program();
  LockstepPlan plan = plan_lockstep(run.experiment(), run.context());
  plan.input_codes = [&](int sample) { return program.encode(images.inputs(sample)); };
  plan.first_sample = options.first_sample;
  plan.samples = images.size() - options.first_sample;
  if (!options.rtl.empty()) plan.rtl = options.rtl;

  const LockstepResult result = run_lockstep(program, plan, run.context().begin("lockstep"));
  const std::vector<int> classes = classes_of(result.decisions);
  Json summary{{"samples", classes.size()},
               {"cycles", result.cycles},
               {"mismatches", result.mismatch ? result.mismatch->differences.size() : 0},
               {"cycles_per_s", static_cast<double>(result.cycles) / result.elapsed_s}};
  if (!result.sample_cycles.empty()) {
    summary["fewest_cycles_per_sample"] = std::ranges::min(result.sample_cycles);
  }
  if (result.mismatch) {
    summary["first_mismatch"] = mismatch_to_json(*result.mismatch);
    summary["first_mismatch"]["replay"] =
        replay_command(run, options, result.replay_from_sample, result.mismatch->sample);
  }
  if (!options.waves.empty()) {
    write_waves(program, plan, result, options.waves, run.experiment().verify.wave_cycles);
    summary["waves"] = options.waves.string();
  }
  return {.classes = classes, .summary = summary};
}

}  // namespace neuristor
