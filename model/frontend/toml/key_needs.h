// Keys that count only for one kind of network, or only beside another setting.
#pragma once

#include <string>

#include "model/frontend/toml/experiment.h"

namespace neuristor {

// Keys are in lower case.

// Empty if the experiment has all that the key needs. Otherwise the first thing that it lacks.
[[nodiscard]] std::string unmet_setting(const std::string& key, const Experiment& experiment);

// Whether a registered device declares it.
[[nodiscard]] bool is_device_parameter(const std::string& key);

}  // namespace neuristor
