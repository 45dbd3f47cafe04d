// Numbers from the bytes of a file, at any alignment.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

namespace neuristor {

template <typename Number>
[[nodiscard]] Number load_number(const char* bytes, std::endian order) {
  std::array<char, sizeof(Number)> copy{};
  std::copy_n(bytes, copy.size(), copy.begin());
  if (order != std::endian::native) std::ranges::reverse(copy);
  return std::bit_cast<Number>(copy);
}

}  // namespace neuristor
