// Vector types and the exponential, for kernels. Highway includes this once per instruction set.
#if defined(NEURISTOR_SIMD_VECTOR_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef NEURISTOR_SIMD_VECTOR_INL_H_
#undef NEURISTOR_SIMD_VECTOR_INL_H_
#else
#define NEURISTOR_SIMD_VECTOR_INL_H_
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "model/simd/lane_array.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// For sweeping a whole row of a LaneArray.
using RowTag = hn::CappedTag<float, kCacheLineFloats>;
// For the lanes of one unit.
using UnitTag = hn::CappedTag<float, kLanes>;

// 2^x for |x| < 126, to 2e-7 relative. Half the work of Highway's Exp, which covers every input.
template <class Vector>
HWY_INLINE Vector power_of_two(Vector x) {
  const hn::DFromV<Vector> tag;
  const hn::RebindToSigned<decltype(tag)> integer_tag;
  // Adding 1.5 * 2^23 rounds x to a whole number, which is left in the low bits of the sum.
  const Vector rounder = hn::Set(tag, 0x1.8p23F);
  const Vector shifted = x + rounder;
  const Vector fraction = x - (shifted - rounder);
  // The minimax polynomial on [-1/2, 1/2].
  Vector power = hn::MulAdd(hn::Set(tag, 0.00132647272F), fraction, hn::Set(tag, 0.00967151281F));
  power = hn::MulAdd(power, fraction, hn::Set(tag, 0.0555073374F));
  power = hn::MulAdd(power, fraction, hn::Set(tag, 0.240222421F));
  power = hn::MulAdd(power, fraction, hn::Set(tag, 0.693146978F));
  power = hn::MulAdd(power, fraction, hn::Set(tag, 1.0F));
  const auto exponent = hn::ShiftLeft<23>(hn::BitCast(integer_tag, shifted));
  return hn::BitCast(tag, hn::BitCast(integer_tag, power) + exponent);
}

}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
