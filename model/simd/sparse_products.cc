#include "model/simd/sparse_products.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/simd/sparse_products.cc"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

template <typename Value>
std::size_t gather_from(std::size_t index, std::span<const Value> values, Value floor,
                        SparseEntry* entries) {
  std::size_t count = 0;
  for (; index < values.size(); ++index) {
    entries[count] = {static_cast<int>(index), static_cast<float>(values[index])};
    count += std::abs(values[index]) > floor ? 1 : 0;  // A branch here could not be predicted.
  }
  return count;
}

std::size_t gather_doubles(std::span<const double> values, double floor, SparseEntry* entries) {
  return gather_from(0, values, floor, entries);
}

// For each mask, the lanes that it keeps. Highway 1.0's Compress has such a table too, but GCC
// copies that one to the stack for every vector.
constexpr int kGatherLanes = 8;
constexpr auto kKeptLanes = [] {
  std::array<std::array<std::int32_t, kGatherLanes>, 1 << kGatherLanes> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (int lane = 0, kept = 0; lane < kGatherLanes; ++lane) {
      if (((mask >> lane) & 1) != 0) table[mask][kept++] = lane;
    }
  }
  return table;
}();

std::size_t gather_floats(std::span<const float> values, float floor, SparseEntry* entries) {
  constexpr hn::CappedTag<float, kGatherLanes> kTag;
  constexpr hn::RebindToSigned<decltype(kTag)> kIndexTag;
  std::size_t count = 0;
  std::size_t index = 0;
  for (; index + hn::Lanes(kTag) <= values.size(); index += hn::Lanes(kTag)) {
    const auto some = hn::LoadU(kTag, &values[index]);
    const auto is_kept = hn::Abs(some) > hn::Set(kTag, floor);
    std::array<std::uint8_t, 8> mask{};
    hn::StoreMaskBits(kTag, is_kept, mask.data());
    const auto lanes = hn::LoadU(kIndexTag, kKeptLanes[mask[0]].data());
    hn::StoreInterleaved2(hn::BitCast(kTag, lanes + hn::Set(kIndexTag, static_cast<int>(index))),
                          hn::TableLookupLanes(some, hn::IndicesFromVec(kTag, lanes)), kTag,
                          reinterpret_cast<float*>(entries + count));
    count += hn::CountTrue(kTag, is_kept);
  }
  return count + gather_from(index, values, floor, entries + count);
}

struct Column {
  const float* values;
  const float* next;  // Of the column that takes this one's place.
  float factor;
};

template <std::size_t kColumns>
using Columns = std::array<Column, kColumns>;

template <std::size_t kColumns, class Tag>
HWY_INLINE void add_vector(Tag tag, const Columns<kColumns>& columns, std::size_t row,
                           float* sums) {
  auto sum = hn::LoadU(tag, sums + row);
#pragma GCC unroll 4
  for (const Column& column : columns) {
    sum += hn::Set(tag, column.factor) * hn::LoadU(tag, column.values + row);
  }
  hn::StoreU(sum, tag, sums + row);
}

// The rows from `row` on, in the widest vectors that fit.
template <std::size_t kColumns, class Tag>
HWY_INLINE void add_rest(Tag tag, const Columns<kColumns>& columns, std::size_t row,
                         std::span<float> sums) {
  for (; row + hn::Lanes(tag) <= sums.size(); row += hn::Lanes(tag))
    add_vector(tag, columns, row, sums.data());
  if constexpr (hn::MaxLanes(Tag()) > 1) add_rest(hn::Half<Tag>(), columns, row, sums);
}

template <std::size_t kColumns>
HWY_INLINE void add_columns(const Columns<kColumns>& columns, std::span<float> sums) {
  std::size_t row = 0;
  for (; row + kCacheLineFloats <= sums.size(); row += kCacheLineFloats) {
#pragma GCC unroll 4
    for (const Column& column : columns) hwy::Prefetch(column.next + row);
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kCacheLineFloats; lane += hn::Lanes(RowTag())) {
      add_vector(RowTag(), columns, row + lane, sums.data());
    }
  }
  add_rest(RowTag(), columns, row, sums);
}

// Memory is quickest in long runs, so this reads a few whole columns at a time.
template <bool kSquared>
HWY_INLINE void multiply(MatrixView matrix, std::span<const SparseEntry> input, float* output) {
  constexpr std::size_t kTogether = 4;
  const std::span sums(output, matrix.rows);
  const auto column_at = [&](std::size_t i) {
    const auto [index, value] = input[i];
    const int next = input[std::min(i + kTogether, input.size() - 1)].index;
    return Column{matrix.values + (index * sums.size()), matrix.values + (next * sums.size()),
                  kSquared ? value * value : value};
  };
  std::ranges::fill(sums, 0);
  std::size_t i = 0;
  for (; i + kTogether <= input.size(); i += kTogether) {
    add_columns(std::array{column_at(i), column_at(i + 1), column_at(i + 2), column_at(i + 3)},
                sums);
  }
  for (; i < input.size(); ++i) add_columns(std::array{column_at(i)}, sums);
}

void sparse_product(MatrixView matrix, std::span<const SparseEntry> input, float* output) {
  multiply<false>(matrix, input, output);
}

void sparse_square_product(MatrixView matrix, std::span<const SparseEntry> input, float* output) {
  multiply<true>(matrix, input, output);
}

void round_products(std::span<const float> values, double factor, double* steps) {
  constexpr hn::ScalableTag<double> kTag;
  constexpr hn::Rebind<float, decltype(kTag)> kNarrowTag;
  std::size_t i = 0;
  for (; i + hn::Lanes(kTag) <= values.size(); i += hn::Lanes(kTag)) {
    const auto value = hn::PromoteTo(kTag, hn::LoadU(kNarrowTag, &values[i]));
    hn::StoreU(hn::Floor((value * hn::Set(kTag, factor)) + hn::Set(kTag, 0.5)), kTag, steps + i);
  }
  for (; i < values.size(); ++i) steps[i] = std::floor((values[i] * factor) + 0.5);
}

void sparse_outer_product(std::span<const float> left, std::span<const SparseEntry> right,
                          float* matrix) {
  constexpr RowTag kTag;
  for (const auto [index, value] : right) {
    float* column = matrix + (index * left.size());
    const auto factor = hn::Set(kTag, value);
    std::size_t row = 0;
    for (; row + hn::Lanes(kTag) <= left.size(); row += hn::Lanes(kTag)) {
      hn::StoreU(hn::LoadU(kTag, column + row) + (factor * hn::LoadU(kTag, &left[row])), kTag,
                 column + row);
    }
    for (; row < left.size(); ++row) column[row] += value * left[row];
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(gather_floats);
HWY_EXPORT(gather_doubles);
HWY_EXPORT(sparse_product);
HWY_EXPORT(sparse_square_product);
HWY_EXPORT(round_products);
HWY_EXPORT(sparse_outer_product);

namespace {

// Growing the caller's vector each time would clear all the entries that are then not kept.
SparseEntry* room_for(std::size_t entries) {
  thread_local SparseVector room;
  if (room.size() < entries) room.resize(entries);
  return room.data();
}

}  // namespace

void gather_above(std::span<const float> values, float floor, SparseVector& entries) {
  SparseEntry* room = room_for(values.size());
  entries.assign(room, room + HWY_DYNAMIC_DISPATCH(gather_floats)(values, floor, room));
}

void gather_above(std::span<const double> values, double floor, SparseVector& entries) {
  SparseEntry* room = room_for(values.size());
  entries.assign(room, room + HWY_DYNAMIC_DISPATCH(gather_doubles)(values, floor, room));
}

void multiply_sparse(MatrixView matrix, std::span<const SparseEntry> input,
                     std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(sparse_product)(matrix, input, output.data());
}

void multiply_sparse_squares(MatrixView matrix, std::span<const SparseEntry> input,
                             std::span<float> output) {
  HWY_DYNAMIC_DISPATCH(sparse_square_product)(matrix, input, output.data());
}

void round_to_steps(std::span<const float> values, double steps_per_unit, std::span<double> steps) {
  HWY_DYNAMIC_DISPATCH(round_products)(values, steps_per_unit, steps.data());
}

void add_sparse_outer_product(std::span<const float> left, std::span<const SparseEntry> right,
                              float* matrix) {
  HWY_DYNAMIC_DISPATCH(sparse_outer_product)(left, right, matrix);
}

}  // namespace neuristor
#endif
