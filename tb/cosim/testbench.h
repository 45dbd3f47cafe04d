// The golden model and the RTL side by side, with one host and one set of tiles. The host and the
// tiles answer the golden model, and the RTL gets the same inputs, so nothing the RTL does can
// change what is expected of it.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "neuristor/cosim/batch_result.h"
#include "neuristor/cosim/host.h"
#include "neuristor/cosim/rtl_build.h"
#include "neuristor/systemc/core_wires.h"
#include "neuristor/systemc/golden_core.h"
#include "neuristor/systemc/tile_array.h"

namespace neuristor {

struct BatchPlan {
  HostPlan host;
  std::function<void(const BatchResult& so_far)> on_class = [](const BatchResult&) {};
  bool keeps_trace = false;
  std::string wave_path;  // Empty for no waves.
  std::int64_t first_wave_cycle = 0;
  std::int64_t last_cycle = std::numeric_limits<std::int64_t>::max();
};

class Testbench : public ClockedModule {
 public:
  // Borrows its arguments. The tiles that learn, if any do, are those of the plasticity.
  Testbench(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program,
            const RtlBuild& build, Plasticity* plasticity = nullptr);

  // Powers the RTL up, resets and configures it, and runs the samples back to back. Stops at the
  // first mismatch.
  [[nodiscard]] BatchResult run(const BatchPlan& plan);

 private:
  void on_edge() override;
  void record_mismatch(const CorePorts& golden, const CorePorts& rtl, bool assertions_hold);
  void check_reset(const CorePorts& rtl);
  Mismatch& begin_mismatch();
  void observe(const CorePorts& rtl);

  const RtlBuild& build_;
  GoldenCore golden_;
  TileArray tile_array_;
  Host host_;
  std::unique_ptr<RtlCore> rtl_;
  const BatchPlan* plan_ = nullptr;
  BatchResult result_;
  std::optional<std::int64_t> sample_start_;
};

}  // namespace neuristor
