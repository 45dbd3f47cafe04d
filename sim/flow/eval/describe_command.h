// What a network is made of, and what each level can do with it.
#pragma once

#include "sim/flow/run/commands.h"

namespace neuristor {

// The query names a run, or an experiment, which needs no data unless its sizes follow from that.
[[nodiscard]] Json describe_command(const RunQuery& query);

}  // namespace neuristor
