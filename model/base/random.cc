#include "model/base/random.h"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace neuristor {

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

// Marsaglia's polar method, which gives two at a time. 32 bits for each coordinate reach 9 sigma.
double Random::normal() {
  if (spare_normal_) return *std::exchange(spare_normal_, std::nullopt);
  while (true) {
    const std::uint64_t both = bits();
    const double x = (static_cast<std::int32_t>(both) + 0.5) * 0x1p-31;
    const double y = (static_cast<std::int32_t>(both >> 32) + 0.5) * 0x1p-31;
    if (const double square = (x * x) + (y * y); square < 1) {
      const double scale = std::sqrt(-2 * std::log(square) / square);
      spare_normal_ = y * scale;
      return x * scale;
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
