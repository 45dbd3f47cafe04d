#include "sim/bench/native/peak_rate.h"

#include <array>
#include <cmath>
#include <stdexcept>

#include "model/base/progress.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/bench/native/peak_rate.cc"
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

double time_multiply_adds() {
  constexpr RowTag kTag;
  constexpr int kRounds = 100'000'000;
  std::array<hn::Vec<RowTag>, 12> chains;  // Enough to hide the latency of two units.
  for (float start = 0; auto& chain : chains) chain = hn::Set(kTag, ++start);
  const auto half = hn::Set(kTag, 0.5F);
  const Stopwatch stopwatch;
  for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (auto& chain : chains) chain = hn::MulAdd(chain, half, half);
  }
  const double elapsed_s = stopwatch.elapsed_s();
  // Using the results keeps the compiler from dropping the work.
  for (const auto& chain : chains) {
    if (std::abs(hn::GetLane(chain) - 1) > 1e-3) throw std::logic_error("a chain did not converge");
  }
  return 2.0 * kRounds * static_cast<double>(chains.size() * hn::Lanes(kTag)) / elapsed_s;
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(time_multiply_adds);

double peak_flops_per_s() { return HWY_DYNAMIC_DISPATCH(time_multiply_adds)(); }

}  // namespace neuristor
#endif
