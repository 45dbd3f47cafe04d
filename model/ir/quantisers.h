// From real constants to the contents of registers. Each throws an Error, naming the setting to
// change, if its value does not fit.
#pragma once

#include <string_view>

#include "model/ir/arithmetic.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

struct Register {
  std::string_view meaning;
  int frac_bits;
  int bits;
  std::string_view setting;  // The word length to raise if the value is rounded or cut too much.
};

[[nodiscard]] Word signed_constant(double value, const Register& target);

// Unsigned. A coarsely rounded one would make a different circuit, not just a noisier one.
[[nodiscard]] Word coefficient(double value, const Register& target);

// A coefficient from 0 to 1.
[[nodiscard]] Word fraction(double value, std::string_view meaning, const WordLengths& formats);
[[nodiscard]] Scale make_scale(double factor, int gain_bits, int layer, std::string_view way_out);

}  // namespace neuristor
