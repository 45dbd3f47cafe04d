// The analog side of the core's tile interface, with a clock: DAC latches, tiles, and ADCs whose
// codes wait until the core takes them.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "neuristor/fixed/program.h"
#include "neuristor/systemc/core_wires.h"
#include "neuristor/systemc/stall_pattern.h"
#include "neuristor/systemc/write_drivers.h"

namespace neuristor {

class TileArray : public ClockedModule {
 public:
  // From the cycle in which a read is accepted to its first code.
  static constexpr int kConversionCycles = 4;

  // Borrows the program and the plasticity. Without the latter, the tiles take no pulses.
  TileArray(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program,
            Plasticity* plasticity);

  // Takes effect at the next reset.
  void plan_stalls(const StallPlan& plan) { plan_ = plan; }

 private:
  struct Layer {
    std::vector<float> dac_codes;
    std::vector<double> adc_steps;
    Random noise;
    bool converting = false;  // Its ADCs hold codes that the core has not taken.
  };
  struct Conversion {
    Word layer;
    std::int64_t due;
  };

  void on_edge() override;
  void reset();
  void restart_noise();
  void accept(const CorePorts& core);
  void read(Word index);
  [[nodiscard]] Word next_code() const;

  const Program& program_;
  std::vector<Layer> layers_;
  Plasticity* plasticity_;
  std::optional<WriteDrivers> drivers_;
  SparseVector driven_rows_;
  std::deque<Conversion> conversions_;
  int codes_sent_ = 0;
  std::int64_t cycle_ = 0;
  StallPlan plan_;
  StallPattern row_stalls_;
  StallPattern read_stalls_;
  StallPattern column_stalls_;
  StallPattern pulse_stalls_;
  TilePorts shown_;
};

}  // namespace neuristor
