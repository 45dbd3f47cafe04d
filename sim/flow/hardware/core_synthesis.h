// The core that a run needs, in a library's cells.
#pragma once

#include "model/cost/write_cost.h"
#include "sim/eda/gates/synthesis.h"
#include "sim/eda/layout/timing.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

// The project's own, with the changes that cost.technology names.
[[nodiscard]] Technology technology_of(const Experiment& experiment);
// False if the experiment or its technology names a library.
[[nodiscard]] bool has_built_in_cells(const Experiment& experiment, const Technology& technology);
[[nodiscard]] Pdk pdk_of(const Experiment& experiment);
// Only its RAMs, which takes less time.
[[nodiscard]] RamKit rams_of(const Experiment& experiment);

// With an empty `rtl`, both take the project's own.
[[nodiscard]] Netlist synthesize_core(const CoreVariant& variant, const Pdk& pdk, double clock_MHz,
                                      const Context& context, const fs::path& rtl = {},
                                      const std::string& top = kCoreModule);
[[nodiscard]] Layout build_core(const CoreVariant& variant, const Pdk& pdk, double clock_MHz,
                                const Context& context, const fs::path& rtl = {});

// The corners, the node, and where the wires and the RAMs come from.
[[nodiscard]] Json layout_to_json(const Layout& layout, const Pdk& pdk);

// All that another tool needs beside the user's own library, and a picture of any placement.
[[nodiscard]] Files layout_files(const Layout& layout, const Pdk& pdk, double clock_MHz);

}  // namespace neuristor
