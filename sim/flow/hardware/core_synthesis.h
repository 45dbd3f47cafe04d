// The core that a run needs, in a library's cells.
#pragma once

#include <memory>

#include "model/cost/technology.h"
#include "sim/eda/gates/block_costs.h"
#include "sim/eda/gates/gate_build.h"
#include "sim/eda/gates/synthesis.h"
#include "sim/flow/io/output_file.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

// The project's own, with the changes that cost.technology names.
[[nodiscard]] Technology technology_of(const Experiment& experiment);

// Throws an Error, which says what to install, if the project's own library is missing.
[[nodiscard]] CellLibrary cells_of(const Technology& technology);

[[nodiscard]] Netlist synthesize_core(const CoreVariant& variant, const CellLibrary& cells,
                                      const Context& context, const fs::path& rtl = {},
                                      const std::string& top = kCoreModule);

struct SynthOptions {
  fs::path rtl;    // If empty, the project's own.
  OutputFile out;  // A folder. If empty, no files are written.
};

// The query names a run or an experiment. If the core misses its clock, the result has a `failure`.
[[nodiscard]] Json synth_command(const RunQuery& query, const SynthOptions& options,
                                 const Context& context);

}  // namespace neuristor
