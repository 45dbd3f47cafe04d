// Accuracy over a grid of settings, on many chips at each point.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/base/level.h"
#include "model/store/json.h"
#include "sim/flow/context.h"

namespace neuristor {

struct SweepRequest {
  std::string target;  // A run, whose weights every point uses, or an experiment to train.
  std::vector<std::string> overrides;
  std::vector<std::string> axes;
  std::optional<Level> level;  // If empty, crossbar, or fixed if one of the settings needs that.
  int chips = 1;
  std::optional<int> samples;  // Test images; 0 is all.
  std::filesystem::path out;   // If empty, a folder that is named after the request.
};

// What the folder already holds is not measured again, so the same request goes on where it
// stopped, and one with more values or chips adds to it.
[[nodiscard]] Json sweep_command(const SweepRequest& request, const Context& context);

}  // namespace neuristor
