// What the device commands print without --json.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_pulse(const Json& result);
[[nodiscard]] std::string summarise_fit(const Json& result);
[[nodiscard]] std::string summarise_device_report(const Json& result);

}  // namespace neuristor
