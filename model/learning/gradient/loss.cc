#include "model/learning/gradient/loss.h"

#include <cstddef>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/learning/gradient/loss.cc"
#include <hwy/foreach_target.h>

// Highway's per-target headers come after foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <array>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

constexpr UnitTag kTag;
using Vector = hn::Vec<UnitTag>;

void cross_entropy(const float* v_mV, const LaneArray& one_hot, float logit_per_mV, float* loss,
                   float* v_gradient) {
  const Vector logit_scale = hn::Set(kTag, logit_per_mV);
  const Vector exponent_scale = hn::Set(kTag, logit_per_mV * std::numbers::log2e_v<float>);
  const Vector negligible = hn::Set(kTag, -60.0F);  // Keeps gradients clear of subnormal numbers.
  const float* target = one_hot.row().data();
  const std::size_t size = std::size_t{kLanes} * one_hot.units();
  for (std::size_t lane = 0; lane < kLanes; lane += hn::Lanes(kTag)) {
    Vector highest_mV = hn::Load(kTag, v_mV + lane);
    for (std::size_t i = lane; i < size; i += kLanes) {
      highest_mV = hn::Max(highest_mV, hn::Load(kTag, v_mV + i));
    }
    Vector total = hn::Zero(kTag);
    Vector target_mV = hn::Zero(kTag);
    for (std::size_t i = lane; i < size; i += kLanes) {
      const Vector relative_mV = hn::Load(kTag, v_mV + i) - highest_mV;
      const Vector odds = power_of_two(hn::Max(relative_mV * exponent_scale, negligible));
      hn::Store(odds, kTag, v_gradient + i);
      total += odds;
      target_mV = hn::MulAdd(hn::Load(kTag, target + i), relative_mV, target_mV);
    }
    const Vector per_total = hn::Set(kTag, 1.0F) / total;
    for (std::size_t i = lane; i < size; i += kLanes) {
      const Vector error =
          hn::MulSub(hn::Load(kTag, v_gradient + i), per_total, hn::Load(kTag, target + i));
      hn::Store(error * logit_scale, kTag, v_gradient + i);
    }
    const Vector step_loss = hn::NegMulAdd(target_mV, logit_scale, hn::Log(kTag, total));
    hn::Store(hn::Load(kTag, loss + lane) + step_loss, kTag, loss + lane);
  }
}

// Entries past the last neuron are padding, and must add nothing.
void floor_penalty(const float* v_mV, FloorPenalty penalty, float* loss, float* v_gradient) {
  constexpr RowTag kRow;
  const std::size_t size = std::size_t{kLanes} * penalty.neurons;
  const auto add = [&](auto tag, std::size_t i, auto squares) HWY_ATTR {
    const auto below_mV =
        hn::Min(hn::Load(tag, v_mV + i) - hn::Set(tag, penalty.floor_mV), hn::Zero(tag));
    hn::Store(hn::MulAdd(hn::Set(tag, 2 * penalty.weight), below_mV, hn::Load(tag, v_gradient + i)),
              tag, v_gradient + i);
    return squares + (below_mV * below_mV);
  };
  // The even and the odd neurons have sums of their own, so any width of vector gives the same.
  HWY_ALIGN std::array<float, kCacheLineFloats> sums{};
  const std::size_t pairs_end = size / sums.size() * sums.size();
  for (std::size_t lane = 0; lane < sums.size(); lane += hn::Lanes(kRow)) {
    auto squares = hn::Zero(kRow);
    for (std::size_t i = lane; i < pairs_end; i += sums.size()) squares = add(kRow, i, squares);
    hn::Store(squares, kRow, &sums[lane]);
  }
  for (std::size_t lane = 0; lane < kLanes; lane += hn::Lanes(kTag)) {
    Vector squares = hn::Load(kTag, &sums[lane]) + hn::Load(kTag, &sums[lane + kLanes]);
    if (pairs_end < size) squares = add(kTag, pairs_end + lane, squares);
    hn::Store(hn::MulAdd(squares, hn::Set(kTag, penalty.weight), hn::Load(kTag, loss + lane)), kTag,
              loss + lane);
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(cross_entropy);
HWY_EXPORT(floor_penalty);

void add_cross_entropy(std::span<const float> v_mV, const LaneArray& one_hot, float logit_per_mV,
                       std::span<float> loss, std::span<float> v_gradient) {
  HWY_DYNAMIC_DISPATCH(cross_entropy)
  (v_mV.data(), one_hot, logit_per_mV, loss.data(), v_gradient.data());
}

void add_floor_penalty(std::span<const float> v_mV, FloorPenalty penalty, std::span<float> loss,
                       std::span<float> v_gradient) {
  HWY_DYNAMIC_DISPATCH(floor_penalty)(v_mV.data(), penalty, loss.data(), v_gradient.data());
}

}  // namespace neuristor
#endif
