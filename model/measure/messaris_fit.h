// The parameters of Messaris et al.'s model that follow measured pulses best.
#pragma once

#include <span>

#include "model/measure/steps.h"

namespace neuristor {

// Throws an Error if that model cannot describe them.
[[nodiscard]] DeviceSettings fit_messaris(std::span<const MeasuredStep> steps,
                                          ConductanceRange window);

// True if a polarity has only one, so that a fit says nothing about others.
[[nodiscard]] bool has_single_amplitude(std::span<const MeasuredStep> steps);

}  // namespace neuristor
