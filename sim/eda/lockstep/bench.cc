#include "sim/eda/lockstep/bench.h"

#include <algorithm>
#include <cstdlib>

#include "model/base/files.h"
#include "model/base/subprocess.h"

namespace neuristor {

Bench::Bench(const CoreBuild& build, Tiles& tiles) {
  ::setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  testbench_.emplace("testbench", wires_.emplace(), build, tiles);
}

BatchResult run_apart(const BatchPlan& batch, const CoreBuild& build, Tiles& tiles) {
  Worker worker([&](const Worker::Send& send) { send(pack(Bench(build, tiles).run(batch))); });
  return unpack(worker.receive());
}

void replay_with_waves(BatchPlan batch, const BatchResult& result, const WaveRequest& waves,
                       const CoreBuild& build, Tiles& tiles) {
  const TemporaryFolder folder;
  batch.wave_path = folder.path() / waves.path.filename();
  batch.last_cycle = result.mismatch ? result.mismatch->cycle : waves.cycles - 1;
  batch.first_wave_cycle = std::max<std::int64_t>(0, batch.last_cycle + 1 - waves.cycles);
  static_cast<void>(run_apart(batch, build, tiles));
  constexpr std::size_t kLimitBytes = std::size_t{4} << 30;
  write_file_atomically(waves.path, read_file(batch.wave_path, kLimitBytes));
}

}  // namespace neuristor
