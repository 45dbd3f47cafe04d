// Makes a layer of neurons, with its derivatives, from the step of a single one. A model has
//
//   explicit Model(const NeuronSettings&);
//   std::array<float, N> rest;      // The states, of which the first is v in mV.
//   Threshold threshold;            // Only if it spikes.
//   template <typename Number>      // Float, or a float that carries derivatives.
//   Number step(std::array<Number, N>& state, const Number& current_uA) const;  // Gives the
//   output.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <unsupported/Eigen/AutoDiff>

#include "model/neuron/neurons.h"
#include "model/neuron/spike.h"

namespace neuristor {

template <int kDerivatives>
using Dual = Eigen::AutoDiffScalar<Eigen::Matrix<float, kDerivatives, 1>>;

struct Threshold {
  float level_mV;
  float width_mV;  // Of the surrogate gradient.

  [[nodiscard]] float spike_mV(float v_mV) const { return v_mV > level_mV ? kSpike_mV : 0; }

  template <int kDerivatives>
  [[nodiscard]] Dual<kDerivatives> spike_mV(const Dual<kDerivatives>& v_mV) const {
    const float slope = surrogate_slope(v_mV.value() - level_mV, width_mV) / (2 * width_mV);
    return {spike_mV(v_mV.value()), kSpike_mV * slope * v_mV.derivatives()};
  }
};

template <typename Model>
class PointNeurons final : public Neurons {
 public:
  PointNeurons(const NeuronSettings& settings, int neurons)
      : model_(settings), states_(neurons, kStates), derivatives_(neurons, kStates) {
    restart();
  }

  void restart() override {
    for (int k = 0; k < kStates; ++k) std::ranges::fill(states_.row(k), model_.rest[k]);
    derivatives_.fill(0);
  }

  void step(InputCurrent drive, std::span<float> output_mV) override {
    for (std::size_t i = 0; i < states_.row_size(); ++i) {
      std::array<float, kStates> state{};
      for (int k = 0; k < kStates; ++k) state[k] = states_.row(k)[i];
      output_mV[i] = model_.step(state, drive.values[i] * drive.uA_per_unit);
      for (int k = 0; k < kStates; ++k) states_.row(k)[i] = state[k];
    }
  }

  void step_with_tangent(InputCurrent drive, std::span<float> output_mV,
                         std::span<float> output_by_drive) override {
    using Tangent = Dual<1>::DerType;
    for (std::size_t i = 0; i < states_.row_size(); ++i) {
      std::array<Dual<1>, kStates> state;
      for (int k = 0; k < kStates; ++k) {
        state[k] = {states_.row(k)[i], Tangent(derivatives_.row(k)[i])};
      }
      const Dual<1> output = model_.step(
          state, Dual<1>(drive.values[i] * drive.uA_per_unit, Tangent(drive.uA_per_unit)));
      output_mV[i] = output.value();
      output_by_drive[i] = output.derivatives()[0];
      for (int k = 0; k < kStates; ++k) {
        states_.row(k)[i] = state[k].value();
        derivatives_.row(k)[i] = state[k].derivatives()[0];
      }
    }
  }

  void step_with_tape(InputCurrent drive, std::span<float> output_mV, LaneArray& tape,
                      int step) override {
    using Number = Dual<kSide>;
    for (std::size_t i = 0; i < states_.row_size(); ++i) {
      const auto record = [&](int result, const Number& number) {
        for (int by = 0; by < kSide; ++by) {
          tape.row(tape_row(step, result, by))[i] = number.derivatives()[by];
        }
        return number.value();
      };
      std::array<Number, kStates> state;
      for (int k = 0; k < kStates; ++k) state[k] = Number(states_.row(k)[i], kSide, k);
      const Number current_uA(drive.values[i] * drive.uA_per_unit, kSide, kStates);
      output_mV[i] = record(kStates, model_.step(state, current_uA));
      for (int k = 0; k < kStates; ++k) states_.row(k)[i] = record(k, state[k]);
    }
  }

  void step_back(const LaneArray& tape, int step, float uA_per_unit,
                 std::span<const float> output_gradient, std::span<float> drive_gradient) override {
    // A leak makes an adjoint vanish, and subnormal numbers are very slow.
    constexpr float kNegligible = 1e-25F;
    for (std::size_t i = 0; i < states_.row_size(); ++i) {
      std::array<float, kSide> gradient{};
      for (int result = 0; result < kSide; ++result) {
        const float adjoint = result < kStates ? derivatives_.row(result)[i] : output_gradient[i];
        for (int by = 0; by < kSide; ++by) {
          gradient[by] += adjoint * tape.row(tape_row(step, result, by))[i];
        }
      }
      for (int k = 0; k < kStates; ++k) {
        derivatives_.row(k)[i] = std::abs(gradient[k]) < kNegligible ? 0 : gradient[k];
      }
      drive_gradient[i] = gradient[kStates] * uA_per_unit;
    }
  }

  [[nodiscard]] int tape_rows_per_step() const override { return kSide * kSide; }

  [[nodiscard]] std::span<const float> v_mV() const override { return states_.row(); }

  [[nodiscard]] std::array<double, 2> inner_state(int neuron, int lane) const override {
    const auto state = [&](int k) { return k < kStates ? states_.at(neuron, lane, k) : 0; };
    return {state(1), state(2)};
  }

  [[nodiscard]] std::optional<float> threshold_mV() const override {
    if constexpr (requires { model_.threshold; }) return model_.threshold.level_mV;
    return std::nullopt;
  }

 private:
  static constexpr int kStates = std::tuple_size_v<decltype(Model::rest)>;
  // The Jacobian is of the new states and the output, by the old states and the current.
  static constexpr int kSide = kStates + 1;

  [[nodiscard]] static int tape_row(int step, int result, int by) {
    return (((step * kSide) + result) * kSide) + by;
  }

  Model model_;
  LaneArray states_;
  LaneArray derivatives_;  // Tangents going forwards, adjoints going back.
};

template <typename Model>
std::unique_ptr<Neurons> make_point_neurons(const NeuronSettings& settings, int neurons) {
  return std::make_unique<PointNeurons<Model>>(settings, neurons);
}

}  // namespace neuristor
