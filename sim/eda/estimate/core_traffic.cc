#include "sim/eda/estimate/core_traffic.h"

#include <bit>
#include <cstring>
#include <numeric>

#include "model/base/subprocess.h"
#include "sim/eda/lockstep/bench.h"

namespace neuristor {
namespace {

class TrafficCounter {
 public:
  TrafficCounter(const CoreVariant& variant, int samples)
      : variant_(variant), share_(1.0 / samples) {}

  void watch(const HostPorts& host, const TilePorts& tiles, const CorePorts& core) {
    if ((host.event_valid & core.event_ready) != 0) {
      traffic.events += share_;
      traffic.frames += host.event_last != 0 ? share_ : 0;
    }
    if ((core.row_valid & tiles.row_ready) != 0)
      (core.row_layer == 0 ? traffic.input_row_groups : traffic.hidden_row_groups) += share_;
    if ((tiles.column_valid & core.column_ready) != 0) traffic.column_groups += share_;
    if (core.trace_lanes == 0) return;
    const WordLengths& formats = variant_.formats;
    traffic.update_groups += share_;
    traffic.updates += share_ * std::popcount(static_cast<unsigned>(core.trace_lanes));
    traffic.a_toggles += toggles(core, &CorePorts::trace_a, formats.current_bits());
    traffic.current_toggles += toggles(core, &CorePorts::trace_current, formats.current_bits());
    traffic.v_toggles += toggles(core, &CorePorts::trace_v, formats.v_bits());
    last_ = core;
  }

  CoreTraffic traffic;

 private:
  [[nodiscard]] double toggles(const CorePorts& core, LaneWords CorePorts::* words,
                               int bits) const {
    int count = 0;
    for (int lane = 0; lane < variant_.lanes(); ++lane)
      count += std::popcount(static_cast<std::uint64_t>(
          ((core.*words)[lane] ^ (last_.*words)[lane]) & (power_of_2(bits) - 1)));
    return share_ * count;
  }

  const CoreVariant& variant_;
  double share_;
  CorePorts last_;
};

}  // namespace

double GoldenRun::mean_cycles() const {
  return std::reduce(sample_cycles.begin(), sample_cycles.end(), 0.0) /
         static_cast<double>(sample_cycles.size());
}

GoldenRun run_golden(BatchPlan batch, const CoreVariant& variant, Tiles& tiles) {
  Worker worker([&](const Worker::Send& send) {
    TrafficCounter counter(variant, batch.host.samples);
    batch.on_cycle = [&](const HostPorts& host, const TilePorts& array, const CorePorts& core) {
      counter.watch(host, array, core);
    };
    const NoCoreBuild none(variant);
    send(pack(Bench(none, tiles).run(batch)));
    send({reinterpret_cast<const char*>(&counter.traffic), sizeof(CoreTraffic)});
  });
  const BatchResult result = unpack(worker.receive());
  GoldenRun run{
      {},
      result.cycles - std::reduce(result.sample_cycles.begin(), result.sample_cycles.end()),
      result.sample_cycles};
  std::memcpy(&run.traffic, worker.receive().data(), sizeof(CoreTraffic));
  return run;
}

}  // namespace neuristor
