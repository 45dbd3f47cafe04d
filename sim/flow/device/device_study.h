// What a network scores on a device, and what each of the device's properties costs it.
#pragma once

#include "sim/flow/run/commands.h"

namespace neuristor {

// `device` is a device file or a preset. With no run in the query, quickstart is trained for it.
// Beside what --json prints, `plots` has the device's curves for a page.
[[nodiscard]] Json study_device(const std::string& device, RunQuery query, const Context& context);

}  // namespace neuristor
