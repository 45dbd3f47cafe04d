// The analog side of the core's tile interface, with a clock: it takes rows, reads and pulses, and
// its codes wait until the core takes them.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "model/golden/core_variant.h"
#include "model/golden/core_wires.h"
#include "model/golden/stall_pattern.h"
#include "model/golden/tiles.h"

namespace neuristor {

class TileArray : public ClockedModule {
 public:
  // Borrows the tiles.
  TileArray(const sc_core::sc_module_name& name, CoreWires& wires, const CoreVariant& variant,
            Tiles& tiles);

  // Takes effect at the next reset.
  void plan_stalls(const StallPlan& plan) { plan_ = plan; }

 private:
  struct Conversion {
    Word layer;
    std::int64_t due;
    int output = 0;  // The first of the group that goes next.
    int block = 0;
  };

  void on_edge() override;
  void reset();
  void accept(const CorePorts& core);
  void show_codes();

  CoreVariant variant_;
  Tiles& tiles_;
  std::vector<LayerColumns> layers_;
  std::deque<Conversion> conversions_;
  std::int64_t cycle_ = 0;
  StallPlan plan_;
  Stalls stalls_;
  TilePorts shown_;
};

}  // namespace neuristor
