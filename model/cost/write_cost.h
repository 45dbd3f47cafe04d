// What the writes of online learning cost, on top of inference. docs/models/cost.md has the method.
#pragma once

#include <vector>

#include "model/cost/designs.h"

namespace neuristor {

struct RamKit {
  RamCatalogue catalogue;
  Process process;
};

// Totals over all samples.
struct WriteActivity {
  double cells_uJ = 0;
  double line_cells = 0;  // The cells along every line that was charged, once for each pulse.
  RamUse carries{};
  RamUse row_lists{};
};

// The cells, the drivers, and each RAM that there is. Their energy is for one of the samples.
[[nodiscard]] std::vector<Part> write_parts(const WriteActivity& activity, int samples,
                                            const DeviceSettings& device, const RamKit& rams,
                                            const Technology& technology);

}  // namespace neuristor
