#include "model/backend/fixed/word_row.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/fixed/word_row.cc"
#include <hwy/foreach_target.h>

#include "model/backend/fixed/word_vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

void note_each(const double* words, int count, double limit, SignalRange& range) {
  for (int i = 0; i < count; ++i) {
    range.lowest = std::min(range.lowest, words[i]);
    range.highest = std::max(range.highest, words[i]);
    if (words[i] < -limit || words[i] >= limit) ++range.saturations;
  }
}

// Nearly every row lies within both the limits and the range seen so far, and needs no closer look.
void saturate_words(WordRow& row, double limit, SignalRange& range) {
  double* words = row.data();
  const int size = row.size();
  Words lowest = all(words[0]);
  Words highest = lowest;
  const Words first = lowest;
  int i = 0;
  for (; i + word_lanes() <= size; i += word_lanes()) {
    lowest = hn::Min(lowest, load(words, i));
    highest = hn::Max(highest, load(words, i));
  }
  if (i < size) {
    const Words rest = hn::IfThenElse(hn::FirstN(kWords, size - i), load(words, i), first);
    lowest = hn::Min(lowest, rest);
    highest = hn::Max(highest, rest);
    store(rest, words, i);  // The padding follows a real word, so it stays in range too.
  }
  const auto is_new = hn::Or(
      lowest<all(std::max(range.lowest, -limit)), highest> all(std::min(range.highest, limit - 1)));
  if (hn::AllFalse(kWords, is_new)) return;
  note_each(words, size, limit, range);
  for (i = 0; i < size; i += word_lanes()) {
    store(hn::Clamp(load(words, i), all(-limit), all(limit - 1)), words, i);
  }
}

void scale_words(const WordRow& row, double factor, WordRow& result) {
  const double* words = row.data();
  double* scaled = result.data();
  for (int i = 0, size = row.size(); i < size; i += word_lanes()) {
    store(rounded_product(load(words, i), all(factor)), scaled, i);
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(saturate_words);
HWY_EXPORT(scale_words);

void saturate_row(WordRow& row, int bits, SignalRange& range) {
  HWY_DYNAMIC_DISPATCH(saturate_words)(row, static_cast<double>(power_of_2(bits - 1)), range);
}

void scale_row(const WordRow& row, Scale scale, WordRow& result) {
  const double factor =
      std::ldexp(scale.gain, spec::kScaleHeadroomBits - static_cast<int>(scale.shift));
  HWY_DYNAMIC_DISPATCH(scale_words)(row, factor, result);
}

}  // namespace neuristor
#endif
