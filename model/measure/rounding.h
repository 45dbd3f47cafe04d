// A fitted number, with no more digits than it deserves.
#pragma once

#include <fmt/format.h>

#include <cstdlib>

namespace neuristor {

[[nodiscard]] inline double to_digits(double value, int digits = 6) {
  return std::strtod(fmt::format("{:.{}g}", value, digits).c_str(), nullptr);
}

}  // namespace neuristor
