#include "sim/bench/native/rtl_alone.h"

#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/frontend/samples.h"
#include "model/golden/program_tiles.h"
#include "sim/eda/lockstep/bench.h"
#include "sim/flow/hardware/verification.h"

namespace neuristor {

double rtl_alone_cycles_per_s(const fs::path& run_path) {
  const Context context;
  const RunFolder folder = RunFolder::open(run_path);
  TrainedRun run(folder, folder.mapped_experiment(), context);
  LockstepPlan plan = plan_lockstep(run.experiment(), context);
  plan.samples = kSamplesPerBatch;
  plan.input_codes = input_codes_of(run, load_test_samples(run.experiment(), plan.samples));

  std::vector<std::pair<HostPorts, TilePorts>> inputs;
  BatchPlan batch = plan_batch(run.program(), plan, 0);
  batch.on_cycle = [&](const HostPorts& host, const TilePorts& tiles, const CorePorts& /*core*/) {
    inputs.emplace_back(host, tiles);
  };
  const auto build = plan.core.build(variant_for(run.program()));
  ProgramTiles program_tiles(run.program());
  const BatchResult recorded = Bench(*build, program_tiles).run(batch);

  const auto core = build->power_up(1);
  CorePorts outputs;
  const Stopwatch stopwatch;
  for (const auto& [host, tiles] : inputs) core->cycle(host, tiles, outputs);
  const double elapsed_s = stopwatch.elapsed_s();
  if (recorded.mismatch || outputs.class_score != recorded.decisions.back().score) {
    throw Error("{}: the replay does not end as lockstep did", run_path.string());
  }
  return static_cast<double>(inputs.size()) / elapsed_s;
}

}  // namespace neuristor
