#include "sim/flow/hardware/verification.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <string>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/base/text.h"
#include "model/frontend/toml/experiment_text.h"
#include "sim/eda/gates/gate_build.h"
#include "sim/flow/hardware/core_synthesis.h"

namespace neuristor {
namespace {

std::string replay_command(const TrainedRun& run, const VerifyOptions& options, int first_sample,
                           int last_sample) {
  std::vector<std::string> words{"verify",    fs::absolute(run.folder()->path()),
                                 "--first",   std::to_string(first_sample),
                                 "--samples", std::to_string(last_sample + 1 - first_sample)};
  for (const Entry& change : changes_from(run.folder()->mapped_experiment(), run.experiment())) {
    words.insert(words.end(), {"--set", change.assignment()});
  }
  return replay_line(words, options);
}

}  // namespace

InputCodes input_codes_of(TrainedRun& run, const Dataset& images) {
  return [&program = run.program(), images](int sample) { return program.encode(images, sample); };
}

std::string replay_line(std::vector<std::string> arguments, const RtlOptions& options) {
  arguments.insert(arguments.begin(), own_program());
  if (!options.rtl.empty()) arguments.insert(arguments.end(), {"--rtl", fs::absolute(options.rtl)});
  if (options.gates) arguments.emplace_back("--gates");
  std::ranges::transform(arguments, arguments.begin(), shell_quote);
  return fmt::format("{}", fmt::join(arguments, " "));
}

void check_rtl_options(const RtlOptions& options) {
  if (options.waves.empty()) return;
  if (options.gates) throw Error("--waves records the RTL, so it cannot go with --gates");
  static_cast<void>(wave_format_of(options.waves));
  if (!fs::is_directory(fs::absolute(options.waves).parent_path())) {
    throw Error("{}: its folder does not exist", options.waves.string());
  }
}

LockstepPlan plan_lockstep(const Experiment& experiment, const Context& context,
                           const RtlOptions& options) {
  LockstepPlan plan;
  plan.seed = experiment.seed;
  plan.stall_fraction = experiment.verify.stall_fraction;
  plan.processes = context.threads;
  if (!options.rtl.empty()) plan.core.rtl = options.rtl;
  plan.core.on_build = [&context] { context.note("compiling this variant of the RTL, once"); };
  if (!options.gates) return plan;
  plan.core.substitute = [&context, experiment, rtl = options.rtl](const CoreVariant& variant) {
    return std::make_unique<GateBuild>(
        variant,
        build_core(variant, pdk_of(experiment), experiment.core.clock_MHz, context, rtl).netlist);
  };
  return plan;
}

Json mismatch_to_json(const Mismatch& mismatch) {
  Json differences = Json::array();
  for (const Difference& difference : mismatch.differences) {
    differences.push_back({{"signal", difference.signal},
                           {"expected", difference.expected},
                           {"rtl", difference.rtl}});
  }
  Json result{{"cycle", mismatch.cycle},   {"sample", mismatch.sample},
              {"step", mismatch.step},     {"layer", mismatch.layer},
              {"neuron", mismatch.neuron}, {"reference", mismatch.reference},
              {"differences", differences}};
  if (!mismatch.transfer.empty()) result["transfer"] = mismatch.transfer;
  return result;
}

Json lockstep_to_json(const LockstepResult& result) {
  Json summary{{"samples", result.sample_cycles.size()},
               {"cycles", result.cycles},
               {"mismatches", result.mismatch ? result.mismatch->differences.size() : 0},
               {"cycles_per_s", static_cast<double>(result.cycles) / result.elapsed_s}};
  if (!result.sample_cycles.empty()) {
    summary["fewest_cycles_per_sample"] = std::ranges::min(result.sample_cycles);
  }
  if (result.mismatch) summary["first_mismatch"] = mismatch_to_json(*result.mismatch);
  return summary;
}

Verification verify(TrainedRun& run, const Dataset& images, const VerifyOptions& options) {
  if (options.first_sample >= images.size()) {
    throw Error("--first is {}, but the test set has {} images", options.first_sample,
                images.size());
  }
  refuse_if(run.graph().obstacles.rtl);
  check_rtl_options(options);
  CoreProgram program = run.program();
  if (!options.traced_addresses.empty()) program.early_margin = 0;
  LockstepPlan plan = plan_lockstep(run.experiment(), run.context(), options);
  plan.input_codes = input_codes_of(run, images);
  plan.communicator = run.context().communicator;
  plan.keeps_trace = !options.traced_addresses.empty();
  plan.traced_addresses = options.traced_addresses;
  plan.first_sample = options.first_sample;
  plan.samples = images.size() - options.first_sample;

  const LockstepResult result = run_lockstep(program, plan, run.context().begin("lockstep"));
  Json summary = lockstep_to_json(result);
  // The trace port does not show what the input traces clamp.
  if (!program.has_input_traces()) summary["saturations"] = result.saturations;
  if (result.mismatch && run.folder() != nullptr) {
    summary["first_mismatch"]["replay"] =
        replay_command(run, options, result.replay_from_sample, result.mismatch->sample);
  }
  if (!options.waves.empty() && plan.communicator->is_root()) {
    write_waves(program, plan, result, {options.waves, run.experiment().verify.wave_cycles});
    summary["waves"] = options.waves.string();
  }
  Verification verification{{}, summary, result.trace};
  for (const Decision& decision : result.decisions)
    verification.classes.push_back(static_cast<int>(decision.class_index));
  return verification;
}

}  // namespace neuristor
