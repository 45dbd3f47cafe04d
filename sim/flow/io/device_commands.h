// The commands on a bare crossbar or a single device. Each returns the object that --json prints.
#pragma once

#include <filesystem>
#include <string>

#include "model/device/device.h"
#include "model/frontend/toml/experiment.h"
#include "model/store/json.h"
#include "sim/flow/context.h"
#include "sim/flow/io/output_file.h"

namespace neuristor {

[[nodiscard]] Json vmm_command(const fs::path& conductance, const fs::path& voltage,
                               const Experiment& experiment, const Context& context);

// The nominal device's resistance after the pulse.
[[nodiscard]] Json pulse_command(double ohm, const Pulse& pulse, const Experiment& experiment);

// `model` is "messaris" or "table". By default the device goes to NAME-MODEL.toml, in this folder.
[[nodiscard]] Json fit_command(const fs::path& table, const std::string& model, OutputFile out);

}  // namespace neuristor
