// From the program's arguments to the work that they ask for.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "model/store/json.h"
#include "sim/flow/context.h"

namespace neuristor {

struct Invocation {
  std::function<Json(const Context&)> execute;
  std::function<std::string(const Json&)> summarise;
  bool wants_json = false;
  bool is_strict = false;  // A warning is then an error.
  std::optional<int> threads;
  bool is_shared = false;  // Every rank of a cluster takes part.
};

// Empty if it printed the help or the version instead. Throws an Error for bad arguments.
[[nodiscard]] std::optional<Invocation> parse_command_line(std::span<char*> arguments);

}  // namespace neuristor
