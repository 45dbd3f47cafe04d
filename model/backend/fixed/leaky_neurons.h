// A layer of leaky neurons in the core's integers.
#pragma once

#include <span>
#include <vector>

#include "model/backend/fixed/fixed_neurons.h"
#include "model/base/registry.h"

namespace neuristor {

void step_leaky_neuron(FixedState& state, Word drive, const LeakyRegisters& registers,
                       SignalRanges& ranges);

// The step that takes its place in a model with custom constants. See docs/developing/extending.md.
using FixedStepRegistration = Registration<decltype(&step_leaky_neuron)>;

class FixedLeakyNeurons final : public FixedNeurons {
 public:
  // Borrows its arguments. Each neuron has constants of its own.
  FixedLeakyNeurons(const WordLengths& formats, const CoreNeurons& core,
                    std::span<const LeakyConstants> constants);

  void reset() override;
  void step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) override;
  [[nodiscard]] const WordRow& u() const override { return outputs_; }
  [[nodiscard]] FixedState state(int neuron) const override { return states_[neuron]; }
  void restore(int neuron, const FixedState& state) override { states_[neuron] = state; }

 private:
  const WordLengths& formats_;
  const NeuronConstants& shared_;
  std::span<const LeakyConstants> constants_;
  decltype(&step_leaky_neuron) step_neuron_;
  std::vector<FixedState> states_;
  WordRow outputs_;
};

}  // namespace neuristor
