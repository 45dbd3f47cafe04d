// The commands on a bare crossbar or a single device. Each returns the object that --json prints.
#pragma once

#include <filesystem>

#include "model/device/device.h"
#include "model/frontend/toml/experiment.h"
#include "model/store/json.h"
#include "sim/flow/context.h"

namespace neuristor {

[[nodiscard]] Json vmm_command(const std::filesystem::path& conductance,
                               const std::filesystem::path& voltage, const Experiment& experiment,
                               const Context& context);

// The nominal device's resistance after the pulse.
[[nodiscard]] Json pulse_command(double ohm, const Pulse& pulse, const Experiment& experiment);

}  // namespace neuristor
