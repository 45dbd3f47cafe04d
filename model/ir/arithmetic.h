// The rounding and clamping rules of the core. Every intermediate value fits in 64 bits.
#pragma once

#include <algorithm>
#include <cstdint>

#include "model/base/core_spec.h"

namespace neuristor {

using Word = std::int64_t;

[[nodiscard]] constexpr Word power_of_2(int exponent) { return Word{1} << exponent; }

// value / 2^shift, to the nearest whole number, ties up.
[[nodiscard]] constexpr Word round_shift(Word value, int shift) {
  return (((2 * value) >> shift) + 1) >> 1;
}

// What a signed word of `bits` holds, given `value`.
[[nodiscard]] constexpr Word saturate(Word value, int bits) {
  return std::clamp(value, -power_of_2(bits - 1), power_of_2(bits - 1) - 1);
}

[[nodiscard]] constexpr Word low_bits(Word value, int bits) {
  return value & (power_of_2(bits) - 1);
}

// The low bits of `value`, read as two's complement.
[[nodiscard]] constexpr Word sign_extend(Word value, int bits) {
  return low_bits(value + power_of_2(bits - 1), bits) - power_of_2(bits - 1);
}

// The factor gain * 2^(kScaleHeadroomBits - shift), which takes a value from one unit to another.
struct Scale {
  Word gain = 0;
  Word shift = 0;

  [[nodiscard]] constexpr Word apply(Word value) const {
    return round_shift(value * gain * power_of_2(spec::kScaleHeadroomBits),
                       static_cast<int>(shift));
  }
};

}  // namespace neuristor
