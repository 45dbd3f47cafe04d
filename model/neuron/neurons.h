// A layer of neurons of any model, in float, with derivatives. A new model is one file in this
// folder that registers itself; point_neurons.h makes all of this from its step.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "model/base/registry.h"
#include "model/neuron/mif.h"
#include "model/simd/lane_array.h"

namespace neuristor {

// The input current of each neuron is values * uA_per_unit.
struct InputCurrent {
  std::span<const float> values;
  float uA_per_unit = 1;
};

// All spans are LaneArray rows, and every entry of one is a neuron of its own. A neuron's output is
// what it drives the next layer with: its membrane voltage, or its spikes.
class Neurons {
 public:
  Neurons() = default;
  Neurons(const Neurons&) = delete;
  Neurons& operator=(const Neurons&) = delete;
  virtual ~Neurons() = default;

  // Puts every neuron at rest, and clears the derivatives.
  virtual void restart() = 0;

  // For MIF neurons: from the next restart() on, each unit has these constants of its own.
  virtual void vary(std::span<const MifStep> /*own*/) {}

  virtual void step(InputCurrent drive, std::span<float> output_mV) = 0;

  // For drive values that stay the same from restart() on: also gives the derivative of each output
  // by its drive value. That is forward-mode differentiation, which needs no backward pass.
  virtual void step_with_tangent(InputCurrent drive, std::span<float> output_mV,
                                 std::span<float> output_by_drive) = 0;

  // For any drive: also records the step's Jacobian, for step_back().
  virtual void step_with_tape(InputCurrent drive, std::span<float> output_mV, LaneArray& tape,
                              int step) = 0;

  // Call for each taped step, last first. Turns the loss's direct derivative by that step's output
  // into its whole derivative by that step's drive values.
  virtual void step_back(const LaneArray& tape, int step, float uA_per_unit,
                         std::span<const float> output_gradient,
                         std::span<float> drive_gradient) = 0;

  [[nodiscard]] virtual int tape_rows_per_step() const = 0;

  // The membrane voltages. A neuron that has just spiked is not yet reset.
  [[nodiscard]] virtual std::span<const float> v_mV() const = 0;

  // The first two states after v, or 0 where it has none.
  [[nodiscard]] virtual std::array<double, 2> inner_state(int neuron, int lane) const = 0;

  // Empty for a model whose output is its membrane voltage.
  [[nodiscard]] virtual std::optional<float> threshold_mV() const { return std::nullopt; }
};

// Borrows both.
struct NeuronSettings {
  const MifSettings& mif;
  const Parameters& parameters;
  double step_us;
};

// A factory throws an Error for settings that the model cannot work with.
using NeuronRegistration =
    Registration<std::unique_ptr<Neurons> (*)(const NeuronSettings&, int neurons)>;

}  // namespace neuristor
