// Builds a core in a library's cells, times it, and checks it against the golden model.
#pragma once

#include "sim/flow/io/output_file.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

struct SynthOptions {
  fs::path rtl;    // If empty, the project's own.
  OutputFile out;  // A folder. If empty, no files are written.
};

// The query names a run or an experiment. If the core misses its clock, or differs from the golden
// model, the result has a `failure`.
[[nodiscard]] Json synth_command(const RunQuery& query, const SynthOptions& options,
                                 const Context& context);

}  // namespace neuristor
