#include "model/neuron/mif_layer.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/neuron/mif_layer.cc"
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

// A step is one long chain of dependent operations. Each part of it is a short loop of its own over
// all neurons, so that the processor overlaps many of them and constants stay in registers.
HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

using namespace detail;
constexpr RowTag kTag;
using Vector = hn::Vec<RowTag>;

enum class Derivative : std::uint8_t { kNone, kTangent, kTape };

// The Jacobian of a step, as rows of the tape. The first three come once for each memristor.
enum TapeRow : std::uint8_t { kXByX = 0, kXByV = 2, kVByX = 4, kVByV = 6, kVByCurrent = 7 };

// A part of a row.
struct Block {
  std::size_t first;
  std::size_t end;
};

HWY_INLINE Vector all(float value) { return hn::Set(kTag, value); }
HWY_INLINE Vector load(const float* row, std::size_t i) { return hn::Load(kTag, row + i); }
HWY_INLINE void store(Vector value, float* row, std::size_t i) { hn::Store(value, kTag, row + i); }

// Where all neurons share it, it and all that follows from it alone leave the loop.
template <bool kVaries>
class Constant {
 public:
  HWY_INLINE Constant(const MifLanes& lanes, int index)
      : shared_(lanes.shared[index]), own_(kVaries ? lanes.own.row(index).data() : nullptr) {}

  HWY_INLINE Vector operator[](std::size_t i) const {
    return kVaries ? load(own_, i) : all(shared_);
  }

 private:
  float shared_;
  const float* own_;
};

HWY_INLINE void take_exponential(MifLanes& lanes, Block block) {
  const Vector per_mV = all(lanes.exponent_per_mV);
  const Vector offset = all(lanes.exponent_offset);
  const Vector highest = all(lanes.exponent_limit);
  const Vector lowest = all(-lanes.exponent_limit);
  const float* v = lanes.v.row().data();
  float* exponential = lanes.exponential.row().data();
  for (std::size_t i = block.first; i < block.end; i += hn::Lanes(kTag)) {
    const Vector exponent = hn::Clamp(hn::MulAdd(load(v, i), per_mV, offset), lowest, highest);
    store(power_of_two(exponent), exponential, i);
  }
}

// Derivatives of x are kept in units of 1 / (rate * k_th), which saves a product here. The
// loop also fetches `upcoming`, a row that the step is about to write and that is not in cache.
template <Derivative kDerivative, bool kVaries>
HWY_INLINE void step_memristor(MifLanes& lanes, Block block, int k, float* tape,
                               const float* upcoming) {
  const Constant<kVaries> on_at(lanes, kOnAt + k);
  const Constant<kVaries> off_at(lanes, kOffAt + k);
  const Constant<kVaries> rates(lanes, kRate);
  const float* exponential = lanes.exponential.row().data();
  const float* dv = lanes.dv.row().data();
  float* x = lanes.x.row(k).data();
  float* dx = lanes.dx.row(k).data();
  const std::size_t size = lanes.v.row_size();
  for (std::size_t i = block.first; i < block.end; i += hn::Lanes(kTag)) {
    const Vector e = load(exponential, i);
    const Vector rate = rates[i];
    const Vector on = rate * on_at[i] / (e + on_at[i]);         // rate * sigmoid_on
    const Vector not_off = rate * off_at[i] / (e + off_at[i]);  // rate * (1 - sigmoid_off)
    const Vector minus_off = not_off - rate;
    const Vector decay = minus_off - on;
    const Vector old_x = load(x, i);
    store(old_x + hn::MulAdd(decay, old_x, on), x, i);
    if constexpr (kDerivative != Derivative::kNone) {
      hwy::Prefetch(upcoming + i);
      const Vector on_slope = on * (rate - on);
      const Vector x_by_v =
          hn::NegMulAdd(old_x, hn::MulAdd(not_off, minus_off, on_slope), on_slope);
      if constexpr (kDerivative == Derivative::kTangent) {
        const Vector old_dx = load(dx, i);
        store(hn::MulAdd(x_by_v, load(dv, i), hn::MulAdd(decay, old_dx, old_dx)), dx, i);
      } else {
        store(all(1) + decay, tape + ((kXByX + k) * size), i);
        store(x_by_v, tape + ((kXByV + k) * size), i);
      }
    }
  }
}

// Implicit: v' = (c v + inflow) / (c + g). Explicit: v' = ((c - g) v + inflow) / c.
template <Derivative kDerivative, bool kImplicit, bool kVaries>
HWY_INLINE void step_membrane(MifLanes& lanes, Block block, InputCurrent drive, float* v_out,
                              float* derivative) {
  const Constant<kVaries> mV_per_uA(lanes, kMvPerUa);
  const Constant<kVaries> g_off(lanes, kGOff);
  const Constant<kVaries> capacitance(lanes, kC);
  const Constant<kVaries> dx_units(lanes, kDxUnit);
  const Vector uA_per_unit = all(drive.uA_per_unit);
  const Vector e1 = all(lanes.e_mV[0]);
  const Vector e2 = all(lanes.e_mV[1]);
  const float* input = drive.values.data();
  const float* x = lanes.x.row().data();
  const float* dx = lanes.dx.row().data();
  float* v = lanes.v.row().data();
  float* dv = lanes.dv.row().data();
  const std::size_t size = lanes.v.row_size();
  for (std::size_t i = block.first; i < block.end; i += hn::Lanes(kTag)) {
    const Vector mV_per_unit = uA_per_unit * mV_per_uA[i];
    const Vector off_inflow = g_off[i] * (e1 + e2);
    const Vector c = capacitance[i];
    const Vector c_with_off = hn::MulAdd(all(kImplicit ? 2 : -2), g_off[i], c);
    const Vector dx_unit = dx_units[i];
    const Vector scaled_e1 = e1 * dx_unit;
    const Vector scaled_e2 = e2 * dx_unit;
    const Vector x1 = load(x, i);
    const Vector x2 = load(x + size, i);
    const Vector kept = kImplicit ? c : c_with_off - (x1 + x2);
    const Vector inverse = all(1) / (kImplicit ? c_with_off + (x1 + x2) : c);
    const Vector old_v = load(v, i);
    Vector inflow = hn::MulAdd(load(input, i), mV_per_unit, off_inflow);
    inflow = hn::MulAdd(x2, e2, hn::MulAdd(x1, e1, inflow));
    const Vector new_v = hn::MulAdd(kept, old_v, inflow) * inverse;
    store(new_v, v, i);
    store(new_v, v_out, i);
    const Vector across1 = hn::NegMulAdd(kImplicit ? new_v : old_v, dx_unit, scaled_e1);
    const Vector across2 = across1 + (scaled_e2 - scaled_e1);
    if constexpr (kDerivative == Derivative::kTangent) {
      Vector new_dv = hn::MulAdd(kept, load(dv, i), mV_per_unit);
      new_dv = hn::MulAdd(across1, load(dx, i), new_dv);
      new_dv = hn::MulAdd(across2, load(dx + size, i), new_dv) * inverse;
      store(new_dv, dv, i);
      store(new_dv, derivative, i);
    } else if constexpr (kDerivative == Derivative::kTape) {
      store(across1 * inverse, derivative + (kVByX * size), i);
      store(across2 * inverse, derivative + ((kVByX + 1) * size), i);
      store(kept * inverse, derivative + (kVByV * size), i);
      store(inverse, derivative + (kVByCurrent * size), i);
    }
  }
}

template <Derivative kDerivative, bool kVaries>
HWY_INLINE void step_blocks(MifLanes& lanes, InputCurrent drive, float* v_out, float* derivative) {
  constexpr std::size_t kBlockFloats = 1024;  // Each loop then finds the last one's work in cache.
  for (std::size_t first = 0, size = lanes.v.row_size(); first < size; first += kBlockFloats) {
    const Block block{first, std::min(first + kBlockFloats, size)};
    take_exponential(lanes, block);
    step_memristor<kDerivative, kVaries>(lanes, block, 0, derivative, v_out);
    step_memristor<kDerivative, kVaries>(lanes, block, 1, derivative, derivative);
    if (lanes.implicit) {
      step_membrane<kDerivative, true, kVaries>(lanes, block, drive, v_out, derivative);
    } else {
      step_membrane<kDerivative, false, kVaries>(lanes, block, drive, v_out, derivative);
    }
  }
}

template <Derivative kDerivative>
HWY_INLINE void step_neurons(MifLanes& lanes, InputCurrent drive, float* v_out, float* derivative) {
  if (lanes.own.units() > 0) {
    step_blocks<kDerivative, true>(lanes, drive, v_out, derivative);
  } else {
    step_blocks<kDerivative, false>(lanes, drive, v_out, derivative);
  }
}

void step_plain(MifLanes& lanes, InputCurrent drive, float* v_out) {
  step_neurons<Derivative::kNone>(lanes, drive, v_out, nullptr);
}

void step_tangent(MifLanes& lanes, InputCurrent drive, float* v_out, float* dv_out) {
  step_neurons<Derivative::kTangent>(lanes, drive, v_out, dv_out);
}

void step_taped(MifLanes& lanes, InputCurrent drive, float* v_out, float* tape) {
  step_neurons<Derivative::kTape>(lanes, drive, v_out, tape);
}

template <bool kVaries>
HWY_INLINE void step_adjoints(MifLanes& lanes, const float* tape, float uA_per_unit,
                              const float* v_gradient, float* drive_gradient) {
  const Constant<kVaries> mV_per_uA(lanes, kMvPerUa);
  float* dv = lanes.dv.row().data();
  float* dx = lanes.dx.row().data();
  for (std::size_t i = 0, size = lanes.v.row_size(); i < size; i += hn::Lanes(kTag)) {
    const Vector mV_per_unit = all(uA_per_unit) * mV_per_uA[i];
    const Vector by_v = load(dv, i) + load(v_gradient, i);
    store(by_v * load(tape + (kVByCurrent * size), i) * mV_per_unit, drive_gradient, i);
    Vector by_old_v = by_v * load(tape + (kVByV * size), i);
    for (std::size_t k = 0; k < 2; ++k) {
      const Vector by_x =
          hn::MulAdd(by_v, load(tape + ((kVByX + k) * size), i), load(dx + (k * size), i));
      by_old_v = hn::MulAdd(by_x, load(tape + ((kXByV + k) * size), i), by_old_v);
      store(by_x * load(tape + ((kXByX + k) * size), i), dx + (k * size), i);
    }
    store(by_old_v, dv, i);
  }
}

void step_adjoint(MifLanes& lanes, const float* tape, float uA_per_unit, const float* v_gradient,
                  float* drive_gradient) {
  if (lanes.own.units() > 0) {
    step_adjoints<true>(lanes, tape, uA_per_unit, v_gradient, drive_gradient);
  } else {
    step_adjoints<false>(lanes, tape, uA_per_unit, v_gradient, drive_gradient);
  }
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {
namespace {

HWY_EXPORT(step_plain);
HWY_EXPORT(step_tangent);
HWY_EXPORT(step_taped);
HWY_EXPORT(step_adjoint);

std::array<float, detail::kMifConstants> constants_of(const MifStep& step, double centre_mV) {
  const auto exponential_at = [&](double v_mV) {
    return std::exp((centre_mV - v_mV) / step.k_th_mV);
  };
  const std::array<double, detail::kMifConstants> exact{exponential_at(step.on_mV[0]),
                                                        exponential_at(step.on_mV[1]),
                                                        exponential_at(step.off_mV[0]),
                                                        exponential_at(step.off_mV[1]),
                                                        step.rest.x[0],
                                                        step.rest.x[1],
                                                        step.rest.v_mV,
                                                        step.rate,
                                                        1 / (step.rate * step.k_th_mV),
                                                        step.c,
                                                        step.g_off,
                                                        step.mV_per_uA};
  std::array<float, detail::kMifConstants> constants{};
  std::ranges::transform(exact, constants.begin(),
                         [](double value) { return static_cast<float>(value); });
  return constants;
}

detail::MifLanes make_lanes(const MifStep& step, double centre_mV, int neurons) {
  // This far past the outermost threshold, every sigmoid is 0 or 1 to float precision.
  constexpr double kSaturated = 20;
  const double reach = ((step.highest_threshold_mV() - centre_mV) / step.k_th_mV) + kSaturated;
  return {
      .exponent_per_mV = static_cast<float>(-std::numbers::log2e / step.k_th_mV),
      .exponent_offset = static_cast<float>(std::numbers::log2e * centre_mV / step.k_th_mV),
      .exponent_limit = static_cast<float>(std::numbers::log2e * reach),
      .e_mV = {static_cast<float>(step.e_mV[0]), static_cast<float>(step.e_mV[1])},
      .shared = constants_of(step, centre_mV),
      .own = {},
      .implicit = step.implicit,
      .v = LaneArray(neurons),
      .x = LaneArray(neurons, 2),
      .dv = LaneArray(neurons),
      .dx = LaneArray(neurons, 2),
      .exponential = LaneArray(neurons),
  };
}

std::unique_ptr<Neurons> make_mif(const NeuronSettings& settings, int neurons) {
  return std::make_unique<MifLayer>(discretise(settings.mif, settings.step_us), neurons);
}

const NeuronRegistration kMif("mif", make_mif);

}  // namespace

MifLayer::MifLayer(const MifStep& step, int neurons)
    : centre_mV_((step.lowest_threshold_mV() + step.highest_threshold_mV()) / 2),
      lanes_(make_lanes(step, centre_mV_, neurons)) {
  restart();
}

void MifLayer::restart() {
  const auto start = [&](std::span<float> state, int constant) {
    if (lanes_.own.units() > 0) {
      std::ranges::copy(lanes_.own.row(constant), state.begin());
    } else {
      std::ranges::fill(state, lanes_.shared[constant]);
    }
  };
  start(lanes_.v.row(), detail::kRestV);
  for (const int k : {0, 1}) start(lanes_.x.row(k), detail::kRestX + k);
  lanes_.dv.fill(0);
  lanes_.dx.fill(0);
}

void MifLayer::vary(std::span<const MifStep> own) {
  lanes_.own = LaneArray(lanes_.v.units(), detail::kMifConstants);
  // The padding of a row is computed too, and must not divide by 0.
  for (int index = 0; const float shared : lanes_.shared)
    std::ranges::fill(lanes_.own.row(index++), shared);
  for (int unit = 0; const MifStep& step : own) {
    for (int index = 0; const float constant : constants_of(step, centre_mV_))
      std::fill_n(&lanes_.own.at(unit, 0, index++), kLanes, constant);
    ++unit;
  }
}

void MifLayer::step(InputCurrent drive, std::span<float> v_mV) {
  HWY_DYNAMIC_DISPATCH(step_plain)(lanes_, drive, v_mV.data());
}

void MifLayer::step_with_tangent(InputCurrent drive, std::span<float> v_mV,
                                 std::span<float> dv_by_drive) {
  HWY_DYNAMIC_DISPATCH(step_tangent)(lanes_, drive, v_mV.data(), dv_by_drive.data());
}

void MifLayer::step_with_tape(InputCurrent drive, std::span<float> v_mV, LaneArray& tape,
                              int step) {
  HWY_DYNAMIC_DISPATCH(step_taped)
  (lanes_, drive, v_mV.data(), tape.row(step * kTapeRowsPerStep).data());
  tape.prefetch((step + 1) * kTapeRowsPerStep, kTapeRowsPerStep);
}

void MifLayer::step_back(const LaneArray& tape, int step, float uA_per_unit,
                         std::span<const float> v_gradient, std::span<float> drive_gradient) {
  HWY_DYNAMIC_DISPATCH(step_adjoint)
  (lanes_, tape.row(step * kTapeRowsPerStep).data(), uA_per_unit, v_gradient.data(),
   drive_gradient.data());
  tape.prefetch((step - 1) * kTapeRowsPerStep, kTapeRowsPerStep);
}

}  // namespace neuristor
#endif
