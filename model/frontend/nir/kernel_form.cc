#include "model/frontend/nir/kernel_form.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

// The first and the last place of the source that each place of the target takes, on one axis.
class Reach {
 public:
  Reach(int source_length, int target_length)
      : source_length_(source_length),
        first_(target_length, source_length),
        last_(target_length, -1) {}

  void add(int target, int source) {
    first_[target] = std::min(first_[target], source);
    last_[target] = std::max(last_[target], source);
  }

  // With the stride that needs the fewest taps.
  [[nodiscard]] KernelAxis narrowest() const {
    KernelAxis best = with_stride(1);
    for (int stride = 2;
         stride * (std::ssize(first_) - 1) < 2L * source_length_ && stride <= source_length_;
         ++stride) {
      if (const KernelAxis axis = with_stride(stride); axis.taps < best.taps) best = axis;
    }
    return best;
  }

 private:
  [[nodiscard]] KernelAxis with_stride(int stride) const {
    int before = 0;
    int after = 0;
    for (int place = 0; place < std::ssize(first_); ++place) {
      if (last_[place] < 0) continue;
      before = std::max(before, (stride * place) - first_[place]);
      after = std::max(after, last_[place] - (stride * place));
    }
    return {before + 1 + after, stride, before};
  }

  int source_length_;
  std::vector<int> first_, last_;
};

// Calls visit(channel, y, x, of the target and then of the source, value) for each entry.
template <typename Visit>
void for_each_entry(const LinearMap& map, Grid source, Grid target, Visit visit) {
  for (int output = 0; output < map.rows(); ++output) {
    const std::array to{output / target.plane(), output / target.width % target.height,
                        output % target.width};
    for (LinearMap::InnerIterator entry(map, output); entry; ++entry) {
      const auto input = static_cast<int>(entry.col());
      visit(to,
            std::array{input / source.plane(), input / source.width % source.height,
                       input % source.width},
            entry.value());
    }
  }
}

// For each tap, the positions at which it meets the source.
std::vector<int> meetings(const KernelAxis& axis, int source_length, int target_length) {
  std::vector<int> counts(axis.taps);
  for (int place = 0; place < target_length; ++place) {
    const int first = (place * axis.stride) - axis.padding;
    for (int tap = std::max(0, -first); tap < std::min(axis.taps, source_length - first); ++tap)
      ++counts[tap];
  }
  return counts;
}

}  // namespace

std::optional<KernelForm> as_kernel(const LinearMap& map, Grid source, Grid target) {
  Reach down(source.height, target.height);
  Reach across(source.width, target.width);
  for_each_entry(map, source, target, [&](const auto& to, const auto& from, float /*value*/) {
    down.add(to[1], from[1]);
    across.add(to[2], from[2]);
  });
  KernelForm form{down.narrowest(), across.narrowest(), {}};
  constexpr double kMostWeights = 5e7;
  const Eigen::Index rows = Eigen::Index{source.channels} * form.down.taps * form.across.taps;
  if (static_cast<double>(rows) * target.channels > kMostWeights) return std::nullopt;

  // A weight must have one value, and be there at every position where its tap meets the source.
  constexpr float kRounding = 1e-5F;
  form.weights.setZero(target.channels, rows);
  Eigen::MatrixXi uses = Eigen::MatrixXi::Zero(target.channels, rows);
  bool agree = true;
  for_each_entry(map, source, target, [&](const auto& to, const auto& from, float value) {
    if (value == 0) return;
    const int line =
        (from[0] * form.down.taps) + from[1] + form.down.padding - (to[1] * form.down.stride);
    const int row =
        (line * form.across.taps) + from[2] + form.across.padding - (to[2] * form.across.stride);
    float& weight = form.weights(to[0], row);
    if (uses(to[0], row)++ == 0) weight = value;
    agree = agree && std::abs(weight - value) <= kRounding * std::abs(weight);
  });
  const std::vector<int> of_lines = meetings(form.down, source.height, target.height);
  const std::vector<int> of_places = meetings(form.across, source.width, target.width);
  for (int row = 0; agree && row < rows; ++row) {
    const int due =
        of_lines[row / form.across.taps % form.down.taps] * of_places[row % form.across.taps];
    agree = (uses.col(row).array() == 0 || uses.col(row).array() == due).all();
  }
  return agree ? std::optional(std::move(form)) : std::nullopt;
}

}  // namespace neuristor
