// The results of the commands on the core and its cost, for people to read.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_regress(const Json& result);
[[nodiscard]] std::string summarise_cost(const Json& result);
[[nodiscard]] std::string summarise_synth(const Json& result);
[[nodiscard]] std::string summarise_search(const Json& result);

// A line for each design.
[[nodiscard]] std::string cost_table(const Json& cost);

}  // namespace neuristor
