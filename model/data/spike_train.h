// One sample's events, counted by bin and input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace neuristor {

struct SpikeCount {
  std::int32_t input;  // (polarity * height + y) * width + x, after pooling. OFF, if any, is first.
  std::int32_t count;

  bool operator==(const SpikeCount&) const = default;
};

class SpikeTrain {
 public:
  [[nodiscard]] int bins() const { return static_cast<int>(bounds_.size()) - 1; }

  // The inputs that have events, in ascending order, each once.
  [[nodiscard]] std::span<const SpikeCount> at(int bin) const {
    return std::span(counts_).subspan(bounds_[bin], bounds_[bin + 1] - bounds_[bin]);
  }

  // Takes them as at() gives them.
  void add_bin(std::span<const SpikeCount> counts) {
    counts_.insert(counts_.end(), counts.begin(), counts.end());
    bounds_.push_back(counts_.size());
  }

 private:
  std::vector<SpikeCount> counts_;
  std::vector<std::size_t> bounds_{0};
};

}  // namespace neuristor
