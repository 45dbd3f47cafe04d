// "mif": a layer of MIF neurons in float, with exact derivatives, at vector speed.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "model/neuron/neurons.h"

namespace neuristor {

namespace detail {

// Those that may differ between neurons. The first three come once for each memristor.
enum MifConstant : std::uint8_t {
  kOnAt = 0,
  kOffAt = 2,
  kRestX = 4,
  kRestV = 6,
  kRate = 7,
  kDxUnit = 8,
  kC = 9,
  kGOff = 10,
  kMvPerUa = 11,
  kMifConstants = 12
};

// What the kernels work on.
struct MifLanes {
  // With e = 2^(v * exponent_per_mV + exponent_offset), which falls as v rises, a sigmoid of v is
  // e_t / (e + e_t), where e_t is the value of e at its threshold.
  float exponent_per_mV, exponent_offset, exponent_limit;
  std::array<float, 2> e_mV;
  std::array<float, kMifConstants> shared;
  LaneArray own;  // A row for each constant, if the neurons vary.
  bool implicit;

  LaneArray v, x;
  LaneArray dv, dx;  // Tangents going forwards, adjoints going back.
  LaneArray exponential;
};

}  // namespace detail

class MifLayer final : public Neurons {
 public:
  MifLayer(const MifStep& step, int neurons);

  void restart() override;
  void vary(std::span<const MifStep> own) override;
  void step(InputCurrent drive, std::span<float> v_mV) override;
  void step_with_tangent(InputCurrent drive, std::span<float> v_mV,
                         std::span<float> dv_by_drive) override;
  void step_with_tape(InputCurrent drive, std::span<float> v_mV, LaneArray& tape,
                      int step) override;
  void step_back(const LaneArray& tape, int step, float uA_per_unit,
                 std::span<const float> v_gradient, std::span<float> drive_gradient) override;

  [[nodiscard]] int tape_rows_per_step() const override { return kTapeRowsPerStep; }
  [[nodiscard]] std::span<const float> v_mV() const override { return lanes_.v.row(); }
  [[nodiscard]] std::array<double, 2> inner_state(int neuron, int lane) const override {
    return {lanes_.x.at(neuron, lane, 0), lanes_.x.at(neuron, lane, 1)};
  }

 private:
  static constexpr int kTapeRowsPerStep = 8;

  double centre_mV_;  // Where e is 1.
  detail::MifLanes lanes_;
};

}  // namespace neuristor
