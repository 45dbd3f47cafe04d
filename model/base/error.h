// The exception for everything that a user can put right.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace neuristor {

// A bad file, setting or environment. The message names the place and the cause.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace neuristor
