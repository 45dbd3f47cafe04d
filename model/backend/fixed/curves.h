// The sigmoid and the reciprocal, as the core's interpolated tables give them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/ir/arithmetic.h"
#include "model/ir/neuron_words.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

// Straight lines between knots that are 2^offset_bits apart.
struct CurveTable {
  std::vector<Word> knots;
  int offset_bits = 0;

  [[nodiscard]] Word at(Word position) const {
    const Word segment = position >> offset_bits;
    const Word drop = knots[segment] - knots[segment + 1];
    return knots[segment] - round_shift(drop * low_bits(position, offset_bits), offset_bits);
  }
};

class FixedSigmoid {
 public:
  explicit FixedSigmoid(int bits);
  // z has bits - 2 fraction bits; the result has `bits`, and reaches 1.
  [[nodiscard]] Word operator()(Word z) const;

 private:
  int bits_;
  CurveTable lower_tail_;
};

// 1 / (1 + p) for p in [0, 1), with `bits` fraction bits on both sides.
[[nodiscard]] CurveTable reciprocal_table(int bits);

// Both curves, worked out once for every input that they can get.
struct NeuronTables {
  // The sigmoids of the two memristors.
  struct Switching {
    std::array<std::int32_t, 2> on;
    std::array<std::int32_t, 2> on_and_off;
  };

  NeuronTables(const WordLengths& formats, const NeuronConstants& constants);

  [[nodiscard]] const Switching& switching_at(Word v) const {
    return switching[v + (std::ssize(switching) / 2)];
  }

  std::vector<Switching> switching;
  std::vector<double> reciprocals;  // Whole numbers, by the bits that follow the leading one.
};

}  // namespace neuristor
