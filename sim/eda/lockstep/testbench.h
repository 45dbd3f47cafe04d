// The golden model and the RTL side by side, with one host and one set of tiles. The host and the
// tiles answer the golden model, and the RTL gets the same inputs, so nothing the RTL does can
// change what is expected of it.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <future>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/golden/core_wires.h"
#include "model/golden/golden_core.h"
#include "model/golden/tile_array.h"
#include "sim/eda/lockstep/batch_result.h"
#include "sim/eda/lockstep/core_build.h"
#include "sim/eda/lockstep/fixed_trace.h"
#include "sim/eda/lockstep/host.h"

namespace neuristor {

struct BatchPlan {
  HostPlan host;
  std::function<void(const BatchResult& so_far)> on_class = [](const BatchResult&) {};
  // Sees each cycle's inputs and the golden model's outputs, those of resets too.
  std::function<void(const HostPorts&, const TilePorts&, const CorePorts&)> on_cycle;

  bool has_two_threads = false;  // The RTL then runs beside the golden model, one turn behind.
  bool stays_powered = false;    // The next batch then only resets the RTL.
  std::string coverage_path;     // Written at power-down.
  bool keeps_trace = false;
  std::vector<Word> traced_addresses;  // Ascending. If empty, a trace has every neuron.
  std::string wave_path;               // Empty for no waves.
  std::int64_t first_wave_cycle = 0;
  std::int64_t last_cycle = std::numeric_limits<std::int64_t>::max();
};

class Testbench : public ClockedModule {
 public:
  // Borrows its arguments.
  Testbench(const sc_core::sc_module_name& name, CoreWires& wires, const CoreBuild& build,
            Tiles& tiles);

  // Powers the RTL up, resets and configures it, and runs the samples back to back. Stops at the
  // first mismatch.
  [[nodiscard]] BatchResult run(const BatchPlan& plan);

 private:
  struct GoldenCycle {
    HostPorts host;
    TilePorts tiles;
    CorePorts outputs;
    NeuronPlace place;
    std::unique_ptr<Mismatch> against_fixed;
  };

  void on_edge() override;
  void hand_over();
  void catch_up();
  void check_turn(std::vector<GoldenCycle>& turn);
  void check(const GoldenCycle& golden);
  void check_reset(const GoldenCycle& golden);
  void report_mismatch(const GoldenCycle& golden, std::vector<Difference> differences);
  void report_mismatch(Mismatch mismatch);
  [[nodiscard]] std::string transfer_of(const CorePorts& outputs, const std::string& signal) const;
  void observe_bus(const HostPorts& host, const CorePorts& rtl);
  void observe_update(const CorePorts& rtl, int lane);
  void observe(const HostPorts& host, const CorePorts& rtl);

  const CoreBuild& build_;
  PortTable ports_;
  GoldenCore golden_;
  TileArray tile_array_;
  Host host_;
  FixedTrace fixed_trace_;
  std::unique_ptr<RtlCore> rtl_;
  std::vector<GoldenCycle> unchecked_;  // The RTL has yet to run these.
  CorePorts rtl_ports_;
  const BatchPlan* plan_ = nullptr;
  BatchResult result_;
  SampleCounter done_;
  std::optional<std::int64_t> sample_start_;
  std::deque<Word> reads_, writes_;  // The addresses that await their responses.
  // While the second thread checks a turn, it alone may touch the RTL and the result.
  std::vector<GoldenCycle> handed_over_;
  std::future<void> second_thread_;
};

}  // namespace neuristor
