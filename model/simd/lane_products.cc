#include "model/simd/lane_products.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "model/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/simd/lane_products.cc"
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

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

#if HWY_TARGET <= HWY_AVX3
// One unit fills only half of an AVX-512 vector. So here a vector holds 16 rows for one sample, and
// the sums are turned round at the end. Gives the first row that is left.
template <int kVectors>
int multiply_tall(MatrixView matrix, int first, const float* input, float* output) {
  constexpr RowTag kTallTag;
  constexpr std::size_t kTall = kCacheLineFloats;
  constexpr int kRows = kVectors * kTall;
  for (; first + kRows <= matrix.rows; first += kRows) {
    std::array<hn::Vec<RowTag>, kVectors * kUnit> sums;
#pragma GCC unroll 32
    for (auto& sum : sums) sum = hn::Zero(kTallTag);
    const float* column = matrix.values + first;
    for (int c = 0; c < matrix.columns; ++c, column += matrix.rows) {
#pragma GCC unroll 32
      for (std::size_t i = 0; i < sums.size(); ++i) {
        sums[i] = hn::MulAdd(hn::LoadU(kTallTag, column + (i % kVectors * kTall)),
                             hn::Set(kTallTag, input[(c * kUnit) + (i / kVectors)]), sums[i]);
      }
    }
    std::array<float, kRows * kUnit> by_lane{};
#pragma GCC unroll 32
    for (std::size_t i = 0; i < sums.size(); ++i)
      hn::StoreU(sums[i], kTallTag, &by_lane[i * kTall]);
    for (std::size_t row = 0; row < kRows; ++row) {
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < kUnit; ++lane)
        output[((first + row) * kUnit) + lane] = by_lane[(lane * kRows) + row];
    }
  }
  if constexpr (kVectors > 1) return multiply_tall<kVectors - 1>(matrix, first, input, output);
  return first;
}
#endif

void multiply(MatrixView matrix, const float* input, float* output,
              std::span<const float> upcoming) {
  // Prefetches are spread over the whole product: a burst would stall on the miss queue.
  const std::size_t stride = upcoming.size() / matrix.columns / parts_of(matrix.rows, kBlockRows);
#if HWY_TARGET <= HWY_AVX3
  constexpr int kColumnsThatRepayTurning = 64;
  const int first =
      matrix.columns >= kColumnsThatRepayTurning ? multiply_tall<2>(matrix, 0, input, output) : 0;
#else
  const int first = 0;
#endif
  for (std::size_t lane = 0; lane < kUnit; lane += hn::Lanes(kTag)) {
    multiply_rows<kBlockRows>(matrix, first, input + lane, output + lane,
                              {upcoming.data(), stride});
  }
}

// An AVX-512 vector holds two units, and there are twice as many registers.
#if HWY_TARGET <= HWY_AVX3
constexpr RowTag kWideTag;
constexpr std::size_t kWideStride = 2 * kUnit;
constexpr int kOuterRows = 10;

HWY_INLINE auto load_for_each_unit(const float* unit) {
  const Vector lanes = hn::Load(kTag, unit);
  return hn::Combine(kWideTag, lanes, lanes);
}

// Each vector holds one unit of two rows.
template <int kRows>
void multiply_pairs(MatrixView matrix, int first, Strided input, LaneArray& output,
                    Strided upcoming) {
  constexpr int kPairs = kProductRows / 2;
  for (; first + kRows <= matrix.rows; first += kRows) {
    std::array<hn::Vec<RowTag>, std::size_t{kRows} * kPairs> sums;
#pragma GCC unroll 32
    for (auto& sum : sums) sum = hn::Zero(kWideTag);
    const float* column = matrix.values + first;
    for (int c = 0; c < matrix.columns; ++c, column += matrix.rows) {
#pragma GCC unroll 2
      for (int pair = 0; pair < kPairs; ++pair) {
        hwy::Prefetch(upcoming.values);
        upcoming.values += upcoming.stride;
        const float* unit = input.values + (pair * input.stride * 2) + (c * kUnit);
        const auto values =
            hn::Combine(kWideTag, hn::Load(kTag, unit + input.stride), hn::Load(kTag, unit));
#pragma GCC unroll 16
        for (int r = 0; r < kRows; ++r) {
          auto& sum = sums[(r * kPairs) + pair];
          sum = hn::MulAdd(hn::Set(kWideTag, column[r]), values, sum);
        }
      }
    }
    float* units = &output.at(first, 0);
    const std::size_t row_size = output.row_size();
#pragma GCC unroll 32
    for (int i = 0; i < kRows * kPairs; ++i) {
      float* unit = units + (i % kPairs * row_size * 2) + (i / kPairs * kUnit);
      hn::Store(hn::LowerHalf(kTag, sums[i]), kTag, unit);
      hn::Store(hn::UpperHalf(kTag, sums[i]), kTag, unit + row_size);
    }
  }
  if constexpr (kRows > 1) {
    if (first < matrix.rows) multiply_pairs<kRows / 2>(matrix, first, input, output, upcoming);
  }
}
#else
constexpr UnitTag kWideTag;
constexpr std::size_t kWideStride = kUnit;
constexpr int kOuterRows = 5;

HWY_INLINE auto load_for_each_unit(const float* unit) { return hn::Load(kTag, unit); }
#endif

void multiply_several(MatrixView matrix, RowRange input, int count, LaneArray& output,
                      RowRange upcoming) {
#if HWY_TARGET <= HWY_AVX3
  if (count == kProductRows) {
    const std::size_t stride =
        2 * upcoming.array.row_size() / matrix.columns / parts_of(matrix.rows, kBlockRows);
    multiply_pairs<kBlockRows>(matrix, 0,
                               {input.array.row(input.first).data(), input.array.row_size()},
                               output, {upcoming.array.row(upcoming.first).data(), stride});
    return;
  }
#endif
  for (int row = 0; row < count; ++row) {
    multiply(matrix, input.array.row(input.first + row).data(), output.row(row).data(),
             upcoming.array.row(upcoming.first + row));
  }
}

template <int kLeft, int kRight>
HWY_INLINE void add_outer_block(Strided left, Strided right, int count, float* sums,
                                std::size_t sums_stride, std::ptrdiff_t upcoming) {
  std::array<decltype(hn::Zero(kWideTag)), std::size_t{kLeft} * kRight> block;
  const auto address = [&](int i) {
    return sums + (i / kRight * sums_stride) + (i % kRight * kWideStride);
  };
#pragma GCC unroll 32
  for (int i = 0; i < kLeft * kRight; ++i) block[i] = hn::Load(kWideTag, address(i));
  for (int row = 0; row < count; ++row, left.values += left.stride, right.values += right.stride) {
    for (std::size_t line = 0; line < kRight * kWideStride; line += kCacheLineFloats) {
      hwy::Prefetch(right.values + line + upcoming);
    }
#pragma GCC unroll 32
    for (int i = 0; i < kLeft * kRight; ++i) {
      block[i] =
          hn::MulAdd(load_for_each_unit(left.values + (i / kRight * kUnit)),
                     hn::Load(kWideTag, right.values + (i % kRight * kWideStride)), block[i]);
    }
  }
#pragma GCC unroll 32
  for (int i = 0; i < kLeft * kRight; ++i) hn::Store(block[i], kWideTag, address(i));
}

// Takes the right units in pairs, which the padding of rows allows.
template <int kLeft>
void add_outer_rows(Strided left, Strided right, int first, int left_units, int count,
                    LaneArray& sums, std::size_t lane, std::ptrdiff_t upcoming) {
  for (; first + kLeft <= left_units; first += kLeft) {
    const Strided units{left.values + (first * kUnit) + lane, left.stride};
    float* row = sums.row(first).data();
    std::size_t at = lane;
    for (; at + kWideStride < right.stride; at += 2 * kWideStride) {
      add_outer_block<kLeft, 2>(units, {right.values + at, right.stride}, count, row + at,
                                sums.row_size(), upcoming);
    }
    if (kWideStride > kUnit && at < right.stride) {
      add_outer_block<kLeft, 1>(units, {right.values + at, right.stride}, count, row + at,
                                sums.row_size(), upcoming);
    }
  }
  if constexpr (kLeft > 1) {
    add_outer_rows<kLeft / 2>(left, right, first, left_units, count, sums, lane, upcoming);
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
    add_outer_rows<kOuterRows>({left.array.row(left.first).data(), left.array.row_size()},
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
HWY_EXPORT(multiply_several);
HWY_EXPORT(add_elementwise);
HWY_EXPORT(add_outer);

void multiply_lanes(MatrixView matrix, std::span<const float> input, std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(multiply)(matrix, input.data(), output.data(), input);
}

void multiply_lanes(MatrixView matrix, RowRange input, int count, LaneArray& output,
                    RowRange upcoming) {
  HWY_DYNAMIC_DISPATCH(multiply_several)(matrix, input, count, output, upcoming);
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
