#include "model/base/random.h"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace neuristor {
namespace {

// Marsaglia's polar method turns a point of the unit disc into two normal values. 32 bits for each
// coordinate reach 9 sigma.
struct PolarPoint {
  double x;
  double y;

  static PolarPoint in_square(std::uint64_t bits) {
    return {(static_cast<std::int32_t>(bits) + 0.5) * 0x1p-31,
            (static_cast<std::int32_t>(bits >> 32) + 0.5) * 0x1p-31};
  }
  [[nodiscard]] double square() const { return (x * x) + (y * y); }
  [[nodiscard]] bool is_in_disc() const { return square() < 1; }
  [[nodiscard]] double scale(double log_square) const {
    return std::sqrt(-2 * log_square / square());
  }
};

}  // namespace

Random::Random(std::uint64_t seed, StreamId stream_id, std::array<std::uint64_t, 3> indices)
    : key_{seed, static_cast<std::uint64_t>(stream_id)},
      counter_{0, indices[0], indices[1], indices[2]} {}

std::uint64_t Random::bits() {
  if (unused_in_block_ == 0) {
    const auto block = r123::Philox4x64()({{counter_[0], counter_[1], counter_[2], counter_[3]}},
                                          {{key_[0], key_[1]}});
    std::ranges::copy(block.v, block_.begin());
    ++counter_[0];
    unused_in_block_ = static_cast<int>(block_.size());
  }
  return block_[--unused_in_block_];
}

double Random::uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

double Random::normal() {
  if (spare_normal_) return *std::exchange(spare_normal_, std::nullopt);
  while (true) {
    if (const auto point = PolarPoint::in_square(bits()); point.is_in_disc()) {
      const double scale = point.scale(std::log(point.square()));
      spare_normal_ = point.y * scale;
      return point.x * scale;
    }
  }
}

// Each step has a loop of its own, with no branch to mispredict and no long chain to wait for.
void Random::fill_normal(std::span<double> values) {
  constexpr std::size_t kMostPoints = 128;
  std::array<PolarPoint, kMostPoints> points{};
  std::array<double, kMostPoints> logs{};
  auto next = values.begin();
  while (next != values.end()) {
    const std::size_t count = std::min<std::size_t>((values.end() - next) / 2, kMostPoints);
    if (count == 0 || spare_normal_) {
      *next++ = normal();
      continue;
    }
    for (std::size_t found = 0; found < count; found += points[found].is_in_disc() ? 1 : 0)
      points[found] = PolarPoint::in_square(bits());
    for (std::size_t i = 0; i < count; ++i) logs[i] = std::log(points[i].square());
    for (std::size_t i = 0; i < count; ++i) {
      const double scale = points[i].scale(logs[i]);
      *next++ = points[i].x * scale;
      *next++ = points[i].y * scale;
    }
  }
}

int Random::integer(int lowest, int highest) {
  // The bias of the remainder is below 2^-32.
  const auto choices = static_cast<std::uint64_t>(std::int64_t{highest} - lowest + 1);
  return static_cast<int>(lowest + static_cast<std::int64_t>(bits() % choices));
}

std::vector<int> Random::permutation(int count) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (int last = count - 1; last > 0; --last) std::swap(order[last], order[integer(0, last)]);
  return order;
}

}  // namespace neuristor
