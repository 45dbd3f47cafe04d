// The four levels at which one network runs.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace neuristor {

enum class Level : std::uint8_t { kFloat, kCrossbar, kFixed, kRtl };

inline constexpr std::array<std::string_view, 4> kLevelNames{"float", "crossbar", "fixed", "rtl"};

[[nodiscard]] constexpr std::string_view name_of(Level level) {
  return kLevelNames[static_cast<int>(level)];
}

}  // namespace neuristor
