#include "sim/eda/lockstep/learning_lockstep.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <string>

#include "sim/eda/lockstep/bench.h"
#include "model/golden/configuration.h"
#include "model/golden/program_tiles.h"

namespace neuristor {
namespace {

BatchPlan plan_lessons(Student& student, Course& course, const LearningPlan& plan) {
  Plasticity& plasticity = student.plasticity();
  BatchPlan batch;
  batch.host = host_plan_for(student.program());
  batch.host.sample = [&](int index) -> HostSample {
    const Lesson lesson = course.at(index);
    plasticity.begin_sample(student.label(lesson.sample), lesson.rate_factor);
    return {events_for(student.program(), student.input_codes(lesson.sample)),
            lesson_writes(plasticity.rule().registers)};
  };
  batch.host.samples = plan.lessons;
  batch.host.stalls = plan.stalls;
  batch.host.resets_in_pulses = plan.resets_in_pulses;
  return batch;
}

// Sends a message for each lesson. The last one has the counters and the conductances.
void learn_in_lockstep(Student& student, Course& course, const LearningPlan& plan,
                       const CoreBuild& build, const Worker::Send& send) {
  BatchPlan batch = plan_lessons(student, course, plan);
  batch.on_class = [&](const BatchResult& so_far) {
    if (std::ssize(so_far.decisions) == plan.lessons) return;
    send(pack({.cycles = so_far.cycles,
               .decisions = {so_far.decisions.back()},
               .sample_cycles = {so_far.sample_cycles.back()}}));
  };
  ProgramTiles tiles(student.program(), &student.plasticity());
  BatchResult last = Bench(build, tiles).run(batch);
  const auto keep_last = [&](auto& list) {
    list.erase(list.begin(), list.end() - (last.mismatch ? 0 : 1));
  };
  keep_last(last.decisions);
  keep_last(last.sample_cycles);
  last.conductances_uS = student.plasticity().conductances_uS();
  send(pack(last));
}

}  // namespace

LearningLockstep::LearningLockstep(Student& student, Course course, const LearningPlan& plan)
    : student_(student),
      lessons_(plan.lessons),
      compares_(plan.resets_in_pulses.empty()),
      build_(plan.core.build(variant_for(student.program()))),
      worker_([&](const Worker::Send& send) {
        learn_in_lockstep(student, course, plan, *build_, send);
      }) {}

void LearningLockstep::check(const Decision& decision) {
  if (is_over()) return;
  BatchResult lesson = unpack(worker_.receive());
  result_.cycles = 0;  // Each message counts them from the start.
  result_.append(std::move(lesson));
  result_.elapsed_s = stopwatch_.elapsed_s();
  if (compares_ && !result_.mismatch) compare(decision);
}

void LearningLockstep::compare(const Decision& decision) {
  std::vector<Difference> differences = differences_of(decision, result_.decisions.back());
  if (is_over()) {
    const EventCounts counts = student_.plasticity().total_counts();
    const auto as_counter = [](Word count) { return std::min(count, kFullCounter); };
    const std::vector<float> expected_uS = student_.plasticity().conductances_uS();
    const Word changed = std::transform_reduce(expected_uS.begin(), expected_uS.end(),
                                               result_.conductances_uS.begin(), Word{0},
                                               std::plus(), std::not_equal_to());
    differences.insert(differences.end(),
                       {{"UpEvents", as_counter(counts.up), result_.counters.up_events},
                        {"DownEvents", as_counter(counts.down), result_.counters.down_events},
                        {"Pulses", as_counter(counts.column_pulses), result_.counters.pulses},
                        {"cells with another conductance", 0, changed}});
  }
  result_.blame_fixed_level(static_cast<int>(result_.decisions.size()) - 1, std::move(differences));
}

void write_learning_waves(Student& student, Course course, const LearningPlan& plan,
                          const LockstepResult& result, const WaveRequest& waves) {
  const auto build = plan.core.build(variant_for(student.program()), wave_format_of(waves.path));
  ProgramTiles tiles(student.program(), &student.plasticity());
  replay_with_waves(plan_lessons(student, course, plan), result, waves, *build, tiles);
}

}  // namespace neuristor
