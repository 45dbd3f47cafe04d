// A layer of leaky neurons in the core's integers.
#pragma once

#include <span>
#include <vector>

#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/word_lengths.h"

namespace neuristor {

class LeakyLayer final : public FixedNeurons {
 public:
  // Borrows the constants, of which each neuron has its own.
  LeakyLayer(const WordLengths& formats, std::span<const LeakyConstants> constants);

  void reset() override;
  void step_through_synapse(WordRow& inputs, SignalRanges& ranges) override;

  [[nodiscard]] const WordRow& v() const override { return outputs_; }
  [[nodiscard]] FixedState state(int neuron) const override { return states_[neuron]; }

 private:
  void step_neuron(FixedState& state, Word drive, const LeakyConstants& constants,
                   SignalRanges& ranges) const;

  WordLengths formats_;
  std::span<const LeakyConstants> constants_;
  std::vector<FixedState> states_;
  WordRow outputs_;
};

}  // namespace neuristor
