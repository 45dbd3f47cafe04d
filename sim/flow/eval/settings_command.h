// Every setting, with its value and the values that it accepts.
#pragma once

#include "sim/flow/run/commands.h"

namespace neuristor {

// The query names a run or an experiment. If it names neither, the values are the defaults.
[[nodiscard]] Json settings_command(const RunQuery& query);

}  // namespace neuristor
