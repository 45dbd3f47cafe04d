#include "sim/eda/lockstep/lockstep.h"

#include <algorithm>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/base/error.h"
#include "model/golden/program_tiles.h"
#include "sim/eda/lockstep/bench.h"
#include "sim/eda/lockstep/shared_batches.h"

namespace neuristor {
namespace {

// The golden model and the fixed level are separate readings of the arithmetic, and work in
// another order.
BatchResult run_against_fixed(Bench& bench, const CoreProgram& program, const LockstepPlan& plan,
                              const BatchPlan& batch) {
  BatchResult result = bench.run(batch);
  FixedSimulator fixed(program);
  std::size_t checked = 0;
  for (int index = 0; !result.mismatch && index < std::ssize(result.sample_cycles); ++index) {
    const int sample = batch.host.first_sample + index;
    const std::size_t first = checked;
    for (const Decision& expected : fixed.decide_all(plan.input_codes(sample))) {
      if (!result.mismatch)
        result.blame_fixed_level(sample, differences_of(expected, result.decisions[checked++]));
    }
    if (!result.mismatch) continue;
    result.decisions.resize(first);
    result.sample_cycles.resize(index);
  }
  return result;
}

}  // namespace

BatchPlan plan_batch(const CoreProgram& program, const LockstepPlan& plan, int batch) {
  const int first = std::max(plan.first_sample, batch * kSamplesPerBatch);
  const int end = std::min(plan.first_sample + plan.samples, (batch + 1) * kSamplesPerBatch);
  BatchPlan part;
  part.host = host_plan_for(program, plan.input_codes);
  part.host.first_sample = first;
  part.host.samples = end - first;
  part.host.stalls = {plan.seed, static_cast<std::uint64_t>(batch), plan.stall_fraction};
  part.keeps_trace = plan.keeps_trace;
  part.traced_addresses = plan.traced_addresses;
  return part;
}

std::unique_ptr<CoreBuild> CoreChoice::build(const CoreVariant& variant,
                                             Instrument instrument) const {
  if (!substitute) return std::make_unique<RtlBuild>(rtl, variant, clocks, instrument, on_build);
  if (instrument != Instrument::kNone) {
    throw Error("--waves and --coverage record the RTL, so they cannot go with --gates");
  }
  return substitute(variant);
}

LockstepResult run_lockstep(const CoreProgram& program, const LockstepPlan& plan,
                            const Progress& progress) {
  const std::unique_ptr<CoreBuild> build = plan.core.build(variant_for(program));
  const Stopwatch stopwatch;
  const int first_batch = plan.first_sample / kSamplesPerBatch;
  const int batches = ((plan.first_sample + plan.samples - 1) / kSamplesPerBatch) + 1 - first_batch;
  const auto check = [&](const std::vector<int>& indices, const SendResult& send) {
    ProgramTiles tiles(program);
    Bench bench(*build, tiles);
    for (const int index : indices) {
      const BatchResult result =
          run_against_fixed(bench, program, plan, plan_batch(program, plan, first_batch + index));
      send(result);
      if (result.mismatch) return;
    }
  };

  LockstepResult result;
  int batch = first_batch;
  for (BatchResult& part : run_shared({batches, plan.processes, plan.communicator}, check,
                                      [&](int done) { progress(done, batches); })) {
    result.replay_from_sample = std::max(plan.first_sample, batch++ * kSamplesPerBatch);
    result.append(std::move(part));
  }
  result.elapsed_s = stopwatch.elapsed_s();
  return result;
}

void write_waves(const CoreProgram& program, const LockstepPlan& plan, const LockstepResult& result,
                 const WaveRequest& waves) {
  const auto build = plan.core.build(variant_for(program), wave_format_of(waves.path));
  const int sample = result.mismatch ? result.mismatch->sample : plan.first_sample;
  ProgramTiles tiles(program);
  replay_with_waves(plan_batch(program, plan, sample / kSamplesPerBatch), result, waves, *build,
                    tiles);
}

}  // namespace neuristor
