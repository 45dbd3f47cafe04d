// The memory layout of the float kernels: one sample in each SIMD lane.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>

namespace neuristor {

// Samples that are simulated together. It is a constant rather than the processor's vector width,
// so that sums over samples are grouped in the same way on every processor.
inline constexpr int kLanes = 8;

inline constexpr std::size_t kCacheLineFloats = 16;

// Rows of floats, each laid out [unit][lane], zero at first. Rows are padded to a cache line, so an
// elementwise kernel can sweep one at any vector width with no remainder.
class LaneArray {
 public:
  LaneArray() = default;
  explicit LaneArray(int units, int rows = 1);

  [[nodiscard]] static std::size_t row_size_for(int units);

  [[nodiscard]] int units() const { return units_; }
  [[nodiscard]] std::size_t row_size() const { return row_size_; }

  [[nodiscard]] std::span<float> row(int index = 0) {
    return {values_.get() + (index * row_size_), row_size_};
  }
  [[nodiscard]] std::span<const float> row(int index = 0) const {
    return {values_.get() + (index * row_size_), row_size_};
  }
  [[nodiscard]] float& at(int unit, int lane, int index = 0) {
    return row(index)[(unit * kLanes) + lane];
  }
  [[nodiscard]] float at(int unit, int lane, int index = 0) const {
    return row(index)[(unit * kLanes) + lane];
  }

  void fill(float value);

  // Asks for `count` rows to be brought into cache. Rows that do not exist are passed over.
  void prefetch(int first, int count = 1) const;

 private:
  struct Free {
    void operator()(float* values) const { std::free(values); }
  };

  int units_ = 0;
  int rows_ = 0;
  std::size_t row_size_ = 0;
  std::unique_ptr<float, Free> values_;
};

}  // namespace neuristor
