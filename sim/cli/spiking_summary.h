// The results of learning by a registered rule, and of an import, as text.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string spiking_summary(const Json& learning);
[[nodiscard]] std::string spiking_test_summary(const Json& test);
[[nodiscard]] std::string summarise_import(const Json& result);

}  // namespace neuristor
