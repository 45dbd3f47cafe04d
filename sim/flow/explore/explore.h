// The designs that no other beats, and the best of them under a budget.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/store/json.h"
#include "sim/flow/context.h"

namespace neuristor {

struct ExploreRequest {
  std::string target;                  // An experiment, or a run whose weights every point uses.
  std::vector<std::string> overrides;  // The search leaves these alone.
  std::vector<std::string> axes;       // Without any, it chooses its own points.
  std::string budget;
  std::optional<int> samples;  // Validation samples; 0 is all.
  std::filesystem::path out;   // If empty, a folder that is named after the request.
};

// The same request goes on where it stopped. If no design meets the budget, `chosen` is null and
// the result has a `failure`.
[[nodiscard]] Json explore_command(const ExploreRequest& request, const Context& context);

}  // namespace neuristor
