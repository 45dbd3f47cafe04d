#include "model/ir/quantisers.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"

namespace neuristor {

Word signed_constant(double value, const Register& target) {
  const double limit = std::ldexp(1, target.bits - 1 - target.frac_bits);
  if (std::abs(value) >= limit) {
    throw Error("{} is {:g}, but fixed point holds only up to {:g}; raise {}", target.meaning,
                value, limit, target.setting);
  }
  return saturate(std::llround(std::ldexp(value, target.frac_bits)), target.bits);
}

Word coefficient(double value, const Register& target) {
  constexpr double kWorstRelativeError = 0.05;
  const double limit = std::ldexp(1, target.bits - target.frac_bits);
  if (value > limit) {
    throw Error("{} is {:g}, but the core holds only up to {:g}", target.meaning, value, limit);
  }
  const double exact = std::ldexp(value, target.frac_bits);
  const Word rounded = std::min<Word>(std::llround(exact), power_of_2(target.bits) - 1);
  if (std::abs(static_cast<double>(rounded) - exact) > kWorstRelativeError * exact) {
    throw Error("{} is {:g}, which {} fraction bits miss by more than {:g}%; raise {}",
                target.meaning, value, target.frac_bits, 100 * kWorstRelativeError, target.setting);
  }
  return rounded;
}

Word fraction(double value, std::string_view meaning, const WordLengths& formats) {
  const int bits = formats.coefficient_bits;
  return coefficient(value, {meaning, bits, bits, "fixed.coefficient_bits"});
}

Scale make_scale(double factor, int gain_bits, int layer, std::string_view way_out) {
  int exponent = 0;
  std::frexp(factor, &exponent);
  const int longest_shift = (1 << spec::kScaleShiftBits) - 1;
  const int shift = std::min(gain_bits + spec::kScaleHeadroomBits - exponent, longest_shift);
  if (shift < 0) {
    throw Error("layer {} needs a gain of {:g} between number formats, which is too large; {}",
                layer, factor, way_out);
  }
  const Word gain = std::llround(std::ldexp(factor, shift - spec::kScaleHeadroomBits));
  return {.gain = std::min(gain, power_of_2(gain_bits) - 1), .shift = shift};
}

}  // namespace neuristor
