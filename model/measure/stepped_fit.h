// The linear or soft-bounds device that follows measured steps best.
#pragma once

#include <optional>
#include <span>

#include "model/measure/steps.h"

namespace neuristor {

// `table` is the same steps' table device, whose pulses and noise it takes over. It is empty unless
// the steps have one kind of pulse for each direction.
[[nodiscard]] std::optional<DeviceSettings> fit_stepped(const std::string& model,
                                                        std::span<const MeasuredStep> steps,
                                                        ConductanceRange window,
                                                        const DeviceSettings& table);

}  // namespace neuristor
