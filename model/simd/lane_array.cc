#include "model/simd/lane_array.h"

#include <hwy/cache_control.h>
#include <sys/mman.h>

#include <Eigen/Core>
#include <algorithm>
#include <new>

#include "model/base/parallel.h"

namespace neuristor {
namespace {

// Tapes run to megabytes. On small pages, sweeping one spends much of its time on TLB misses.
float* allocate(std::size_t floats) {
  constexpr std::size_t kCacheLineBytes = kCacheLineFloats * sizeof(float);
  constexpr std::size_t kHugePageBytes = 2 << 20;
  const std::size_t needed = floats * sizeof(float);
  const std::size_t alignment = needed >= kHugePageBytes / 2 ? kHugePageBytes : kCacheLineBytes;
  const std::size_t bytes = ((needed / alignment) + 1) * alignment;
  void* memory = std::aligned_alloc(alignment, bytes);
  if (memory == nullptr) throw std::bad_alloc();
  if (alignment == kHugePageBytes) ::madvise(memory, bytes, MADV_HUGEPAGE);  // Only a hint.
  return static_cast<float*>(memory);
}

}  // namespace

LaneArray::LaneArray(int units, int rows)
    : units_(units),
      rows_(rows),
      row_size_(row_size_for(units)),
      values_(allocate(rows * row_size_)) {
  fill(0);
}

std::size_t LaneArray::row_size_for(int units) {
  return kCacheLineFloats * parts_of(units, kCacheLineFloats / kLanes);
}

void LaneArray::fill(float value) {
  Eigen::ArrayXf::Map(values_.get(), static_cast<Eigen::Index>(rows_ * row_size_)) = value;
}

void LaneArray::prefetch(int first, int count) const {
  constexpr std::size_t kMostFloats = 1 << 16;  // More would push itself out of the cache.
  if (first < 0 || first + count > rows_ || count * row_size_ > kMostFloats) return;
  const float* values = row(first).data();
  for (std::size_t i = 0; i < count * row_size_; i += kCacheLineFloats) hwy::Prefetch(values + i);
}

}  // namespace neuristor
