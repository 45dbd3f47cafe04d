// A synthesized core, for lockstep in place of the Verilated one.
#pragma once

#include <memory>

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
  GateBuild(const CoreVariant& variant, Netlist netlist)
      : CoreBuild(variant), netlist_(std::move(netlist)) {}

  [[nodiscard]] const Netlist& netlist() const { return netlist_; }
  [[nodiscard]] std::unique_ptr<RtlCore> power_up(int seed) const override;
  [[nodiscard]] CoreActivity read_activity(const fs::path& coverage) const;

 private:
  Netlist netlist_;
};

}  // namespace neuristor
