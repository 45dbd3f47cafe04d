// The table device that follows measured steps: their mean and their noise, by pulse and by state.
#pragma once

#include <span>

#include "model/measure/steps.h"

namespace neuristor {

// It has the read noise too, and names the pulses that serve as SET and RESET. If the steps go only
// one way, one pulse is assumed to take the cell all the way back.
[[nodiscard]] DeviceSettings fit_table(std::span<const MeasuredStep> steps, ConductanceRange window,
                                       Assumptions& assumptions);

}  // namespace neuristor
