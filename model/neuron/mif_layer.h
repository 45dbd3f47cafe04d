// A layer of MIF neurons in float, for kLanes samples at once, with exact derivatives.
#pragma once

#include <array>
#include <span>

#include "neuristor/neuron/mif.h"
#include "neuristor/simd/lane_array.h"

namespace neuristor {

// The input current of each neuron is values * uA_per_unit. All spans here are LaneArray rows.
struct Drive {
  std::span<const float> values;
  float uA_per_unit = 1;
};

namespace detail {

// What the kernels work on.
struct MifLanes {
  // With e = 2^(v * exponent_per_mV + exponent_offset), which falls as v rises, a sigmoid of v is
  // e_t / (e + e_t), where e_t is the value of e at its threshold.
  float exponent_per_mV, exponent_offset, exponent_limit;
  std::array<float, 2> on_at, off_at, e_mV;
  float rate, dx_unit, c, g_off, mV_per_uA;
  bool implicit;

  LaneArray v, x;
  LaneArray dv, dx;  // Tangents going forwards, adjoints going back.
  LaneArray exponential;
};

}  // namespace detail

class MifLayer {
 public:
  // Rows of a tape that one step fills.
  static constexpr int kTapeRowsPerStep = 8;

  MifLayer(const MifStep& step, int neurons);

  // Puts every neuron at rest, and clears the derivatives.
  void reset();

  void step(Drive drive, std::span<float> v_mV);

  // For drive values that stay the same from reset() on: also gives the derivative of each v by
  // its neuron's drive value. That is forward-mode differentiation, which needs no backward pass.
  void step_with_tangent(Drive drive, std::span<float> v_mV, std::span<float> dv_by_drive);

  // For any drive: also records the step's Jacobian, for step_back().
  void step_with_tape(Drive drive, std::span<float> v_mV, LaneArray& tape, int step);

  // Call for each taped step, last first. Turns the loss's direct derivative by that step's v into
  // its whole derivative by that step's drive values.
  void step_back(const LaneArray& tape, int step, float uA_per_unit,
                 std::span<const float> v_gradient, std::span<float> drive_gradient);

  [[nodiscard]] MifState state(int neuron, int lane) const;

 private:
  MifState rest_;
  detail::MifLanes lanes_;
};

}  // namespace neuristor
