// What a host writes to the core's registers to run a program.
// After reset. The last write enables the core.
#pragma once

#include <vector>

#include "neuristor/fixed/program.h"
#include "neuristor/systemc/register_file.h"

namespace neuristor {

[[nodiscard]] std::vector<RegisterWrite> configuration_for(const Program& program);

// Before each sample that is learnt from: its label, and the widths that follow the learning rate.
[[nodiscard]] std::vector<RegisterWrite> lesson_writes(const RuleRegisters& rule);

// True if writing it again would undo some of what the core has learnt, or was told to learn.
[[nodiscard]] bool is_learning_state(const RegisterWrite& write);

}  // namespace neuristor
