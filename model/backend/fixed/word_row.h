// Rows of integers for the fast fixed-point model.
//
// They are kept in doubles, because vector units before AVX-512 have no 64-bit multiply, signed
// shift or minimum. No product of the core needs more than the 53 bits that a double holds exactly,
// so the results are those of integer arithmetic, bit for bit, on every instruction set.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/base/parallel.h"
#include "model/ir/arithmetic.h"
#include "model/ir/signal_ranges.h"

namespace neuristor {

// Padded to whole vectors. The padding is computed with, but never counted.
class WordRow {
 public:
  static constexpr int kWidestVector = 8;

  explicit WordRow(int size)
      : size_(size),
        words_(static_cast<std::size_t>(parts_of(size, kWidestVector)) * kWidestVector) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] double* data() { return words_.data(); }
  [[nodiscard]] const double* data() const { return words_.data(); }
  [[nodiscard]] std::span<double> words() { return std::span(words_).first(size_); }
  [[nodiscard]] std::span<const double> words() const { return std::span(words_).first(size_); }
  [[nodiscard]] Word operator[](int index) const { return static_cast<Word>(words_[index]); }
  void set(int index, Word value) { words_[index] = static_cast<double>(value); }
  void fill(Word value) { std::ranges::fill(words_, static_cast<double>(value)); }

 private:
  int size_;
  std::vector<double> words_;
};

// Clamps each word to `bits`, and adds what it held before to `range`.
void saturate_row(WordRow& row, int bits, SignalRange& range);

// Scale::apply on each word. `result` may be `row`.
void scale_row(const WordRow& row, Scale scale, WordRow& result);

}  // namespace neuristor
