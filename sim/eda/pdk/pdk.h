// All that a core is built of: cells, a clock gate and RAM macros, in two corners.
#pragma once

#include "model/cost/technology.h"
#include "sim/eda/liberty/cell_library.h"
#include "sim/eda/pdk/lef.h"

namespace neuristor {

// What the kit lacks is made up from models.
struct Pdk {
  CellLibrary typical;  // For energy.
  CellLibrary slow;     // For mapping and timing. Without such a corner, the same.
  Process process;
  Technology technology;  // With its RAM model in that process.
  bool is_built_in = false;
  bool has_own_rams = false;
  Outlines outlines{};  // Empty unless it can be placed.

  // With the slow corner's times, and the typical one's energies.
  [[nodiscard]] RamCatalogue rams(double clock_MHz) const;
  // What an output of the core drives.
  [[nodiscard]] double port_load_pF() const {
    return 4 * typical.buffers().front().inputs[0].capacitance_pF[0];
  }
};

// `liberty` is a file, a kit's folder, or empty for the technology's. `changes` is a file of
// technology constants, or empty. Warns if the node is neither given nor known.
[[nodiscard]] Pdk load_pdk(const fs::path& liberty, const fs::path& changes);

}  // namespace neuristor
