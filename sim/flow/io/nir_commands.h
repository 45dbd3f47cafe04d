// NIR graphs into runs, and runs into NIR graphs.
#pragma once

#include "sim/flow/run/run_request.h"
#include "sim/flow/run/trained_run.h"
#include "model/store/json.h"

namespace neuristor {

// The request's `experiment` is the file. The run has its tiles programmed.
[[nodiscard]] Json import_nir_command(const RunRequest& request, const Context& context);

// Gives the file's bytes, and adds to `result` how it is to be run.
[[nodiscard]] std::string export_nir(TrainedRun& run, Json& result);

}  // namespace neuristor
