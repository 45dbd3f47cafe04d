#include "neuristor/simd/lane_products.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "neuristor/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "neuristor/simd/lane_products.cc"
#include <hwy/foreach_target.h>

#include "neuristor/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

constexpr UnitTag kTag;
using Vector = hn::Vec<UnitTag>;
constexpr std::size_t kUnit = kLanes;

constexpr int kBlockRows = 10;

struct Strided {
  const float* values;
  std::size_t stride;
};

// Blocks are as large as 16 vector registers allow. Each size passes its remainder to the next.
template <int kRows>
void multiply_rows(MatrixView matrix, int first, const float* input, float* output,
                   Strided upcoming) {
  for (; first + kRows <= matrix.rows; first += kRows) {
    std::array<Vector, kRows> sums;
#pragma GCC unroll 16
    for (Vector& sum : sums) sum = hn::Zero(kTag);
    const float* column = matrix.values + first;
    for (int c = 0; c < matrix.columns; ++c, column += matrix.rows) {
      hwy::Prefetch(upcoming.values);
      upcoming.values += upcoming.stride;
      const Vector value = hn::Load(kTag, input + (c * kUnit));
#pragma GCC unroll 16
      for (int r = 0; r < kRows; ++r) {
        sums[r] = hn::MulAdd(hn::Set(kTag, column[r]), value, sums[r]);
      }
    }
#pragma GCC unroll 16
    for (int r = 0; r < kRows; ++r) hn::Store(sums[r], kTag, output + ((first + r) * kUnit));
  }
  if constexpr (kRows > 1) {
    if (first < matrix.rows) multiply_rows<kRows - 1>(matrix, first, input, output, upcoming);
  }
}

template <int kLeft, int kRight>
HWY_INLINE void add_outer_block(Strided left, Strided right, int count, float* sums,
                                std::size_t sums_stride, std::ptrdiff_t upcoming) {
  std::array<Vector, std::size_t{kLeft} * kRight> block;
  const auto address = [&](int i) {
    return sums + (i / kRight * sums_stride) + (i % kRight * kUnit);
  };
#pragma GCC unroll 16
  for (int i = 0; i < kLeft * kRight; ++i) block[i] = hn::Load(kTag, address(i));
  for (int row = 0; row < count; ++row, left.values += left.stride, right.values += right.stride) {
    hwy::Prefetch(right.values + upcoming);
#pragma GCC unroll 16
    for (int i = 0; i < kLeft * kRight; ++i) {
      block[i] = hn::MulAdd(hn::Load(kTag, left.values + (i / kRight * kUnit)),
                            hn::Load(kTag, right.values + (i % kRight * kUnit)), block[i]);
    }
  }
#pragma GCC unroll 16
  for (int i = 0; i < kLeft * kRight; ++i) hn::Store(block[i], kTag, address(i));
}

// Takes the right units in pairs, which the padding of rows allows.
template <int kLeft>
void add_outer_rows(Strided left, Strided right, int first, int left_units, int count,
                    LaneArray& sums, std::size_t lane, std::ptrdiff_t upcoming) {
  for (; first + kLeft <= left_units; first += kLeft) {
    for (std::size_t offset = lane; offset < right.stride; offset += 2 * kUnit) {
      add_outer_block<kLeft, 2>({left.values + (first * kUnit) + lane, left.stride},
                                {right.values + offset, right.stride}, count,
                                sums.row(first).data() + offset, sums.row_size(), upcoming);
    }
  }
  if constexpr (kLeft > 1) {
    add_outer_rows<kLeft - 1>(left, right, first, left_units, count, sums, lane, upcoming);
  }
}

void multiply(MatrixView matrix, const float* input, float* output,
              std::span<const float> upcoming) {
  // Prefetches are spread over the whole product: a burst would stall on the miss queue.
  const std::size_t stride = upcoming.size() / matrix.columns / parts_of(matrix.rows, kBlockRows);
  for (std::size_t lane = 0; lane < kUnit; lane += hn::Lanes(kTag)) {
    multiply_rows<kBlockRows>(matrix, 0, input + lane, output + lane, {upcoming.data(), stride});
  }
}

void add_elementwise(const float* left, const float* right, std::span<float> sums) {
  const RowTag tag;
  for (std::size_t i = 0; i < sums.size(); i += hn::Lanes(tag)) {
    hn::Store(
        hn::MulAdd(hn::Load(tag, left + i), hn::Load(tag, right + i), hn::Load(tag, &sums[i])), tag,
        &sums[i]);
  }
}

void add_outer(RowRange left, RowRange right, int count, LaneArray& sums) {
  const auto upcoming =
      -static_cast<std::ptrdiff_t>(std::min(count, right.first) * right.array.row_size());
  for (std::size_t lane = 0; lane < kUnit; lane += hn::Lanes(kTag)) {
    add_outer_rows<5>({left.array.row(left.first).data(), left.array.row_size()},
                      {right.array.row(right.first).data(), right.array.row_size()}, 0,
                      left.array.units(), count, sums, lane, upcoming);
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(multiply);
HWY_EXPORT(add_elementwise);
HWY_EXPORT(add_outer);

void multiply_lanes(MatrixView matrix, std::span<const float> input, std::span<float> output,
                    std::span<const float> upcoming) {
  HWY_DYNAMIC_DISPATCH(multiply)(matrix, input.data(), output.data(), upcoming);
}

void add_products(std::span<const float> left, std::span<const float> right,
                  std::span<float> sums) {
  HWY_DYNAMIC_DISPATCH(add_elementwise)(left.data(), right.data(), sums);
}

void add_outer_products(RowRange left, RowRange right, int count, LaneArray& sums) {
  HWY_DYNAMIC_DISPATCH(add_outer)(left, right, count, sums);
}

}  // namespace neuristor
#endif
