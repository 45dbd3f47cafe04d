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
      : Error(fmt::make_format_args(args...), text_of(format)) {}

 private:
  // Out of line, since there are a thousand places that throw.
  Error(fmt::format_args args, fmt::string_view format);

  static fmt::string_view text_of(const auto& format) {
#if FMT_VERSION >= 100000
    return format.get();
#else
    return format;
#endif
  }
};

}  // namespace neuristor
