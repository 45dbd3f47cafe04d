// One step of an alpha synapse and its MIF neuron, line for line as docs/fixed-point.md gives it.
#pragma once

#include "neuristor/fixed/curves.h"
#include "neuristor/fixed/formats.h"
#include "neuristor/fixed/neuron_words.h"

namespace neuristor {

class GoldenNeuron {
 public:
  struct Result {
    FixedState state;
    Word clamped = 0;  // A bit for each Signal.
  };

  GoldenNeuron(const Formats& formats, const NeuronConstants& constants)
      : formats_(formats), constants_(constants), tables_(formats, constants) {}

  // `input` is the synapse's weight or, if `direct`, the current itself.
  [[nodiscard]] Result step(const FixedState& old, Word input, bool direct) const;

 private:
  [[nodiscard]] Word divide(Word current, Word conductance) const;

  Formats formats_;
  NeuronConstants constants_;
  NeuronTables tables_;
};

}  // namespace neuristor
