#include "sim/eda/lockstep/learning_lockstep.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <string>

#include "model/golden/configuration.h"
#include "model/golden/program_tiles.h"
#include "sim/eda/lockstep/bench.h"

namespace neuristor {
namespace {

BatchPlan plan_training(OnlineLearner& learner, SampleSchedule& schedule,
                        const LearningPlan& plan) {
  ErrorTriggeredLearner& plasticity = learner.plasticity();
  BatchPlan batch;
  batch.host = host_plan_for(learner.program());
  batch.host.sample = [&](int index) -> HostSample {
    const TrainingStep training_step = schedule.at(index);
    plasticity.begin_sample(learner.samples().labels[training_step.sample],
                            training_step.rate_factor);
    return {events_for(learner.program(), learner.input_codes(training_step.sample)),
            training_step_writes(plasticity.rule().registers)};
  };
  batch.host.samples = plan.training_steps;
  batch.host.stalls = plan.stalls;
  batch.host.resets_in_pulses = plan.resets_in_pulses;
  return batch;
}

// Sends a message for each training step. The last one has the counters and the conductances.
void learn_in_lockstep(OnlineLearner& learner, SampleSchedule& schedule, const LearningPlan& plan,
                       const CoreBuild& build, const Worker::Send& send) {
  BatchPlan batch = plan_training(learner, schedule, plan);
  batch.has_two_threads = plan.threads > 1;
  batch.on_class = [&](const BatchResult& so_far) {
    if (std::ssize(so_far.decisions) == plan.training_steps) return;
    send(pack({.cycles = so_far.cycles,
               .decisions = {so_far.decisions.back()},
               .sample_cycles = {so_far.sample_cycles.back()}}));
  };
  ProgramTiles tiles(learner.program(), &learner.plasticity());
  BatchResult last = Bench(build, tiles).run(batch);
  const auto keep_last = [&](auto& list) {
    list.erase(list.begin(), list.end() - (last.mismatch ? 0 : 1));
  };
  keep_last(last.decisions);
  keep_last(last.sample_cycles);
  last.conductances_uS = learner.plasticity().conductances_uS();
  send(pack(last));
}

}  // namespace

LearningLockstep::LearningLockstep(OnlineLearner& learner, SampleSchedule schedule,
                                   const LearningPlan& plan)
    : learner_(learner),
      training_steps_(plan.training_steps),
      compares_(plan.resets_in_pulses.empty()),
      build_(plan.core.build(variant_for(learner.program()))),
      worker_([&](const Worker::Send& send) {
        learn_in_lockstep(learner, schedule, plan, *build_, send);
      }) {}

void LearningLockstep::check(const Decision& decision) {
  if (is_over()) return;
  BatchResult training_step = unpack(worker_.receive());
  result_.cycles = 0;  // Each message counts them from the start.
  result_.append(std::move(training_step));
  result_.elapsed_s = stopwatch_.elapsed_s();
  if (compares_ && !result_.mismatch) compare(decision);
}

void LearningLockstep::compare(const Decision& decision) {
  std::vector<Difference> differences = differences_of(decision, result_.decisions.back());
  if (is_over()) {
    const EventCounts counts = learner_.plasticity().total_counts();
    const std::vector<float> expected_uS = learner_.plasticity().conductances_uS();
    const Word changed = std::transform_reduce(expected_uS.begin(), expected_uS.end(),
                                               result_.conductances_uS.begin(), Word{0},
                                               std::plus(), std::not_equal_to());
    differences.insert(differences.end(),
                       {{"UpEvents", counts.up, result_.counters.up_events},
                        {"DownEvents", counts.down, result_.counters.down_events},
                        {"Pulses", counts.column_pulses, result_.counters.pulses},
                        {"cells with another conductance", 0, changed}});
  }
  result_.blame_fixed_level(static_cast<int>(result_.decisions.size()) - 1, std::move(differences));
}

void write_learning_waves(OnlineLearner& learner, SampleSchedule schedule, const LearningPlan& plan,
                          const LockstepResult& result, const WaveRequest& waves) {
  const auto build = plan.core.build(variant_for(learner.program()), wave_format_of(waves.path));
  ProgramTiles tiles(learner.program(), &learner.plasticity());
  replay_with_waves(plan_training(learner, schedule, plan), result, waves, *build, tiles);
}

}  // namespace neuristor
