#include "neuristor/cosim/bench.h"

#include <algorithm>
#include <cstdlib>

#include "neuristor/base/files.h"
#include "neuristor/cosim/subprocess.h"

namespace neuristor {

Bench::Bench(const BenchParts& parts) {
  ::setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  testbench_.emplace("testbench", wires_.emplace(), parts.program, parts.build, parts.plasticity);
}

void replay_with_waves(BatchPlan batch, const BatchResult& result, const WaveRequest& waves,
                       const BenchParts& parts) {
  const TemporaryFolder folder;
  batch.wave_path = folder.path() / waves.path.filename();
  batch.last_cycle = result.mismatch ? result.mismatch->cycle : waves.cycles - 1;
  batch.first_wave_cycle = std::max<std::int64_t>(0, batch.last_cycle + 1 - waves.cycles);
  Worker worker([&](const Worker::Send& send) { send(pack(Bench(parts).run(batch))); });
  static_cast<void>(worker.receive());
  constexpr std::size_t kLimitBytes = std::size_t{4} << 30;
  write_file_atomically(waves.path, read_file(batch.wave_path, kLimitBytes));
}

}  // namespace neuristor
