#include "sim/flow/run/learning.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/crossbar/pulse_response.h"
#include "model/frontend/toml/toml_network.h"
#include "model/learning/triggered/online_learner.h"
#include "sim/eda/lockstep/learning_lockstep.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/run/learning_cost.h"
#include "sim/flow/run/learning_report.h"

namespace neuristor {
namespace {

bool has_lockstep(const LearnSettings& settings) {
  return settings.level == Level::kRtl ||
         (settings.level == Level::kFixed && settings.lockstep_samples > 0);
}

// Weights that start at random are stored only once they are learnt.
LoadedNetwork first_network(const RunFolder& folder) {
  const NetworkGraph graph = network_of(folder.experiment());
  const bool starts_trained = graph.obstacles.gradient.empty();
  return {graph,
          starts_trained ? folder.load_weights() : graph.initial_weights(folder.experiment().seed)};
}

void doubt_widths(const Experiment& experiment) {
  const double ticks_in_pulse = experiment.tiles.device.pulse_us * 1e3 / experiment.learn.tick_ns;
  if (experiment.has_whole_pulses() || ticks_in_pulse <= 1) return;
  warn(
      "learn.update is proportional, which gives pulses as short as 1/{:g} of the device's; a real "
      "cell may not answer those, so try --set learn.update=carry",
      ticks_in_pulse);
}

void doubt_strengths(const ErrorTriggeredLearner& plasticity) {
  constexpr int kOneIn = 4;
  const EventCounts counts = plasticity.total_counts();
  if (!plasticity.rule().has_whole_pulses || counts.clamped_widths * kOneIn <= counts.events())
    return;
  warn(
      "{} of {} events wanted more pulses than one event can give, so the rate was below "
      "learn.learning_rate; lower that, or learn.count_range",
      counts.clamped_widths, counts.events());
}

class Learning {
 public:
  Learning(const RunFolder& folder, const TrainingSplit& samples, const RtlOptions& options,
           const Context& context)
      : folder_(folder),
        experiment_(folder.experiment()),
        samples_(samples),
        data_checksum_(samples.training.checksum()),
        options_(options),
        context_(context),
        level_(std::min(experiment_.learn.level, Level::kFixed)),
        schedule_(experiment_.learn, samples.training.size(), experiment_.seed),
        start_(experiment_, first_network(folder), context, &folder) {
    if (experiment_.learns_on_tiles()) start_.use_chip(start_.program_chip());
    learner_ = make_learner();
  }

  Json run() {
    ErrorTriggeredLearner& plasticity = learner_->plasticity();
    record_ = folder_.load_learning(plasticity, data_checksum_);
    if (record_.training_steps > 0) {
      context_.note(fmt::format("resuming after sample {}", record_.training_steps));
    } else if (has_lockstep(experiment_.learn)) {
      lockstep_.emplace(*learner_, schedule_, lockstep_plan());
    }
    const Progress progress =
        context_.begin(fmt::format("learning at the {} level", name_of(experiment_.learn.level)));
    for (const int first = record_.training_steps;
         record_.training_steps < schedule_.training_steps() && !has_mismatch();) {
      take_training_step();
      progress(record_.training_steps - first, schedule_.training_steps() - first);
    }

    Json result{{"level", name_of(experiment_.learn.level)},
                {"training_samples", samples_.training.size()},
                {"validation_samples", samples_.validation.size()},
                {"lessons", record_.training_steps},
                {"samples_per_s", record_.training_steps / record_.elapsed_s}};
    result["update"] = kUpdateNames[static_cast<int>(experiment_.learn.update)];
    result["carry_bits"] = plasticity.rule().carry_bits;
    result.update(report_learning(plasticity));
    if (plasticity.has_tiles())
      result["write_cost"] = learning_cost(plasticity, record_.training_steps, experiment_);
    doubt_strengths(plasticity);
    result["epochs"] = record_.epochs;
    result.update(record_.lockstep);
    if (!has_mismatch()) save();
    return result;
  }

 private:
  [[nodiscard]] bool has_mismatch() const { return record_.lockstep.contains("first_mismatch"); }

  [[nodiscard]] std::unique_ptr<OnlineLearner> make_learner() {
    const OnlineRule& rule = *start_.graph().rule;
    if (level_ == Level::kFloat) {
      const double weight_per_pulse =
          experiment_.has_whole_pulses()
              ? start_.graph().matrices[0].weight_range / pulses_in_range(experiment_.tiles)
              : 0;
      return rule.learner({{rule.plan(start_.weights(), {}), start_.weights(), weight_per_pulse},
                           std::nullopt,
                           {},
                           samples_.training});
    }
    const MappedNetwork& first = start_.chip();
    return rule.learner({{rule.plan(start_.weights(), first), first, experiment_.tiles,
                          experiment_.learn, experiment_.fixed, experiment_.core.lanes},
                         level_ == Level::kFixed ? std::optional(start_.program()) : std::nullopt,
                         first.noise,
                         samples_.training});
  }

  [[nodiscard]] LearningPlan lockstep_plan() const {
    const LockstepPlan usual = plan_lockstep(experiment_, context_, options_);
    const LearnSettings& settings = experiment_.learn;
    return {.training_steps = settings.level == Level::kRtl
                                  ? schedule_.training_steps()
                                  : std::min(schedule_.training_steps(), settings.lockstep_samples),
            .stalls = {.seed = usual.seed, .batch = 0, .fraction = usual.stall_fraction},
            .core = usual.core,
            .threads = context_.threads};
  }

  void take_training_step() {
    const Stopwatch stopwatch;
    const Decision decision =
        learner_->train_step(schedule_.at(record_.training_steps++), context_.threads);
    if (lockstep_) lockstep_->check(decision);
    record_.elapsed_s += stopwatch.elapsed_s();
    if (lockstep_ && lockstep_->is_over()) {
      record_.lockstep = report_lockstep(lockstep_->result());
      lockstep_.reset();
    }
    if (has_mismatch()) return;
    const bool ends_epoch = record_.training_steps % schedule_.epoch_steps() == 0;
    if (ends_epoch) {
      record_.epochs.push_back(report_epoch());
      context_.note(describe_learning_epoch(record_.epochs, experiment_.learn.epochs));
    }
    // The core cannot be put back in the middle of its training.
    if (!lockstep_ && (record_.training_steps == schedule_.training_steps() ||
                       record_.training_steps % experiment_.learn.checkpoint_samples == 0)) {
      folder_.save_learning(learner_->plasticity(), record_, data_checksum_);
    }
  }

  Json report_epoch() {
    Json epoch{{"error_events", learner_->plasticity().total_counts().events()},
               {"device_writes", learner_->plasticity().total_wear().device_writes}};
    if (samples_.validation.size() == 0) return epoch;
    const Context quiet{.threads = context_.threads};
    TrainedRun now(experiment_, {start_.graph(), weights()}, quiet);
    if (experiment_.learns_on_tiles()) now.use_chip(chip());
    epoch["validation_accuracy"] = agreement(
        Backend::at(level_).run(now, samples_.validation).classes, samples_.validation.labels);
    return epoch;
  }

  [[nodiscard]] MappedNetwork chip() {
    MappedNetwork now = start_.chip();
    for (int layer = 0; layer < std::ssize(now.layers); ++layer) {
      now.layers[layer].tiles = *learner_->plasticity().tiles(layer).matrix();
    }
    return now;
  }

  // A retuned network keeps the weights that it was trained to, as the reference for its tiles.
  [[nodiscard]] Weights weights() {
    if (start_.graph().obstacles.gradient.empty()) return start_.weights();
    return level_ == Level::kFloat ? learner_->plasticity().ideal_weights()
                                   : chip().held_weights().weights;
  }

  Json report_lockstep(const LockstepResult& result) {
    Json report = lockstep_to_json(result);
    report["lockstep_samples"] = report["samples"];
    report.erase("samples");
    if (!result.mismatch) {
      report["compared_pulses"] = result.counters.pulses;
      report["queue_full_cycles"] = result.counters.queue_full_cycles;
    }
    if (options_.waves.empty()) return report;
    write_learning_waves(*make_learner(), schedule_, lockstep_plan(), result,
                         {options_.waves, experiment_.verify.wave_cycles});
    report["waves"] = options_.waves.string();
    return report;
  }

  void save() {
    learner_->plasticity().solve_wires(context_.threads);
    const Weights learnt = weights();
    if (experiment_.learns_on_tiles()) folder_.save_tiles(chip(), experiment_, learnt);
    folder_.save_weights(learnt, learner_->plasticity().rule().tables);
  }

  const RunFolder& folder_;
  const Experiment& experiment_;
  const TrainingSplit& samples_;
  std::uint32_t data_checksum_;
  const RtlOptions& options_;
  const Context& context_;
  Level level_;  // The core is checked against a learner at the fixed level.
  SampleSchedule schedule_;
  TrainedRun start_;
  std::unique_ptr<OnlineLearner> learner_;
  std::optional<LearningLockstep> lockstep_;
  LearningRecord record_;
};

}  // namespace

Json learn(const RunFolder& folder, const TrainingSplit& samples, const RtlOptions& options,
           const Context& context) {
  return Learning(folder, samples, options, context).run();
}

void check_learnable(const Experiment& experiment, const RtlOptions& options) {
  if (!experiment.learns()) {
    throw Error(
        "learn.epochs is 0, so this experiment does not learn online; see error-triggered-nmnist "
        "and memprop-retune");
  }
  if (experiment.learns_on_tiles()) {
    static_cast<void>(rams_of(experiment));
    doubt_widths(experiment);
  }
  if (experiment.learn.level >= Level::kFixed) static_cast<void>(whole_pulse_cycles(experiment));
  const NetworkGraph graph = network_of(experiment);
  if (experiment.learn.level >= Level::kFixed)
    static_cast<void>(quantise(graph, {}, experiment.core_words()));
  if (has_lockstep(experiment.learn)) {
    refuse_if(graph.obstacles.rtl);
    refuse_if(graph.obstacles.learning_in_core);
    check_rtl_options(options);
  } else if (!options.rtl.empty() || !options.waves.empty()) {
    throw Error("--rtl and --waves need lockstep; add --level rtl");
  }
}

}  // namespace neuristor
