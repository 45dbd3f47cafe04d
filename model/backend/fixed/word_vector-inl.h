// Vectors of a WordRow's words. Highway includes this once per instruction set.
#if defined(NEURISTOR_FIXED_WORD_VECTOR_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef NEURISTOR_FIXED_WORD_VECTOR_INL_H_
#undef NEURISTOR_FIXED_WORD_VECTOR_INL_H_
#else
#define NEURISTOR_FIXED_WORD_VECTOR_INL_H_
#endif

#include <hwy/highway.h>

#include "model/backend/fixed/word_row.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, WordRow::kWidestVector> kWords;
using Words = hn::Vec<decltype(kWords)>;

HWY_INLINE int word_lanes() { return static_cast<int>(hn::Lanes(kWords)); }
HWY_INLINE Words all(double value) { return hn::Set(kWords, value); }
HWY_INLINE Words load(const double* row, int i) { return hn::LoadU(kWords, row + i); }
HWY_INLINE void store(Words words, double* row, int i) { hn::StoreU(words, kWords, row + i); }

HWY_INLINE Words over_power_of_2(Word value, int shift) {
  return all(static_cast<double>(value) / static_cast<double>(power_of_2(shift)));
}

// round_shift(value * coefficient, shift), given factor = coefficient / 2^shift.
HWY_INLINE Words rounded_product(Words value, Words factor) {
  return hn::Floor(hn::MulAdd(value, factor, all(0.5)));
}

}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
