// A synthesized core, for lockstep in place of the Verilated one.
#pragma once

#include <memory>

#include "model/base/files.h"
#include "sim/eda/gates/gate_simulator.h"
#include "sim/eda/lockstep/core_build.h"

namespace neuristor {

struct CoreActivity {
  GateActivity idle;     // In some cycles shortly before the first event.
  GateActivity working;  // From that event on.
};

// Its coverage is its activity.
class GateBuild : public CoreBuild {
 public:
  // With a delay for each net, its activity has glitches and duties too.
  GateBuild(const CoreVariant& variant, Netlist netlist, std::vector<double> delays_ns = {})
      : CoreBuild(variant), netlist_(std::move(netlist)), delays_ns_(std::move(delays_ns)) {}

  [[nodiscard]] const Netlist& netlist() const { return netlist_; }
  [[nodiscard]] std::unique_ptr<RtlCore> power_up(int seed) const override;

 private:
  Netlist netlist_;
  std::vector<double> delays_ns_;
};

[[nodiscard]] CoreActivity read_activity(const fs::path& coverage);

}  // namespace neuristor
