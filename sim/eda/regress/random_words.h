// Random words that favour the values at which hardware goes wrong.
#pragma once

#include <algorithm>

#include <bit>
#include <vector>
#include "model/base/random.h"
#include "model/ir/arithmetic.h"

namespace neuristor {

class RandomWords {
 public:
  explicit RandomWords(const Random& random) : random_(random) {}

  [[nodiscard]] bool one_in(int times) { return random_.integer(1, times) == 1; }
  [[nodiscard]] Word between(Word lowest, Word highest) {
    return lowest + static_cast<Word>(random_.bits() % (highest - lowest + 1));
  }
  [[nodiscard]] Word uniform(int bits) { return between(0, power_of_2(bits) - 1); }
  // From 0 to `most`, with each order of magnitude about as likely as another.
  [[nodiscard]] Word mostly_small(Word most) {
    return between(0, most >> between(0, std::max(0, bits_of(most) - 1)));
  }

  [[nodiscard]] Word unsigned_word(int bits) {
    const Word most = power_of_2(bits) - 1;
    if (one_in(8)) return one_in(2) ? most : 0;
    return one_in(2) ? uniform(bits) : mostly_small(most);
  }
  [[nodiscard]] Word signed_word(int bits) {
    const Word magnitude = unsigned_word(bits - 1);
    return one_in(2) ? magnitude : ~magnitude;
  }

  // Takes values of about `from_bits` to about `to_bits`, or else is anything at all.
  [[nodiscard]] Scale scale(int gain_bits, int from_bits, int to_bits) {
    if (one_in(12)) return {unsigned_word(gain_bits), uniform(spec::kScaleShiftBits)};
    const Word shift = from_bits + gain_bits + spec::kScaleHeadroomBits - to_bits + between(-3, 2);
    return {uniform(gain_bits), std::clamp<Word>(shift, 0, power_of_2(spec::kScaleShiftBits) - 1)};
  }

  [[nodiscard]] std::vector<int> permutation(int count) { return random_.permutation(count); }

  [[nodiscard]] static int bits_of(Word value) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(value)));
  }

 private:
  Random random_;
};

}  // namespace neuristor
