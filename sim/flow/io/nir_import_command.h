// A NIR graph as a run.
#pragma once

#include "model/store/json.h"
#include "sim/flow/run/run_request.h"

namespace neuristor {

// The request's `experiment` is the file. The run has its tiles programmed.
[[nodiscard]] Json import_nir_command(const RunRequest& request, const Context& context);

}  // namespace neuristor
