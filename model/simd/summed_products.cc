#include "model/simd/summed_products.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/simd/summed_products.cc"
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

constexpr UnitTag kTag;
using Vector = hn::Vec<UnitTag>;
constexpr std::size_t kUnit = kLanes;
constexpr int kPanelUnits = 2 * kLanes;
constexpr int kTileColumns = 6;  // With two vectors of each, as many as 16 registers allow.

// Some units of `right`, turned so that they lie side by side: [row][lane][unit].
using Panel = std::array<float, kUnit * kPanelUnits * kMostSummedRows>;

void pack(RowRange right, int count, int first, int units, Panel& panel) {
  using Eigen::Matrix4f;
  for (int row = 0; row < count; ++row) {
    const float* from = &right.array.row(right.first + row)[first * kUnit];
    float* to = &panel[row * kUnit * kPanelUnits];
    std::ptrdiff_t unit = 0;
    for (; unit + 4 <= units; unit += 4) {
      for (std::ptrdiff_t lane = 0; lane < kLanes; lane += 4) {
        Matrix4f square =
            Matrix4f::Map(from + (unit * kLanes) + lane, Eigen::OuterStride<kLanes>());
        square.transposeInPlace();
        Matrix4f::Map(to + (lane * kPanelUnits) + unit, Eigen::OuterStride<kPanelUnits>()) = square;
      }
    }
    for (; unit % kLanes != 0 || unit < units; ++unit) {
      for (std::ptrdiff_t lane = 0; lane < kLanes; ++lane)
        to[(lane * kPanelUnits) + unit] = unit < units ? from[(unit * kLanes) + lane] : 0;
    }
  }
}

// Each size of tile passes its remainder to the next.
template <int kColumns, int kVectors>
void add_tiles(RowRange left, int column, const float* panel, int count, float* sums,
               std::size_t sums_stride) {
  const std::size_t width = hn::Lanes(kTag);
  for (; column + kColumns <= left.array.units(); column += kColumns) {
    std::array<Vector, std::size_t{kColumns} * kVectors> tile;
#pragma GCC unroll 12
    for (Vector& sum : tile) sum = hn::Zero(kTag);
    const float* units = &left.array.row(left.first)[column * kUnit];
    const float* packed = panel;
    for (int row = 0; row < count; ++row, units += left.array.row_size()) {
#pragma GCC unroll 2
      for (std::size_t lane = 0; lane < kUnit; ++lane, packed += kPanelUnits) {
#pragma GCC unroll 12
        for (int i = 0; i < kColumns * kVectors; ++i) {
          tile[i] = hn::MulAdd(hn::Set(kTag, units[(i / kVectors * kUnit) + lane]),
                               hn::Load(kTag, packed + (i % kVectors * width)), tile[i]);
        }
      }
    }
#pragma GCC unroll 12
    for (int i = 0; i < kColumns * kVectors; ++i) {
      float* at = sums + ((column + (i / kVectors)) * sums_stride) + (i % kVectors * width);
      hn::Store(hn::Load(kTag, at) + tile[i], kTag, at);
    }
  }
  if constexpr (kColumns > 1)
    add_tiles<kColumns - 1, kVectors>(left, column, panel, count, sums, sums_stride);
}

void add_summed(RowRange left, RowRange right, int count, Eigen::MatrixXf& sums) {
  HWY_ALIGN Panel panel;
  const auto width = static_cast<int>(hn::Lanes(kTag));
  for (int first = 0; first < right.array.units(); first += kPanelUnits) {
    const int units = std::min(kPanelUnits, right.array.units() - first);
    pack(right, count, first, units, panel);
    for (int at = 0; at < units; at += 2 * width) {
      if (at + width < units) {
        add_tiles<kTileColumns, 2>(left, 0, &panel[at], count, &sums(first + at, 0), sums.rows());
      } else {
        add_tiles<2 * kTileColumns, 1>(left, 0, &panel[at], count, &sums(first + at, 0),
                                       sums.rows());
      }
    }
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(add_summed);

void add_summed_products(RowRange left, RowRange right, int count, Eigen::MatrixXf& sums) {
  HWY_DYNAMIC_DISPATCH(add_summed)(left, right, count, sums);
}

}  // namespace neuristor
#endif
