// One step of each kind of neuron, line for line as docs/hardware/fixed-point.md gives it.
#pragma once

#include "model/backend/fixed/curves.h"
#include "model/base/registry.h"
#include "model/ir/neuron_words.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

struct NeuronUpdate {
  FixedState state;

  Word clamped = 0;  // A bit for each Signal.
  bool spikes = false;
};

// A MIF neuron behind its alpha synapse.
class GoldenMif {
 public:
  GoldenMif(const WordLengths& formats, const NeuronConstants& constants)
      : formats_(formats), constants_(constants), tables_(formats, constants) {}

  // `input` is the synapse's weight or, if `direct`, the current itself.
  [[nodiscard]] NeuronUpdate step(const FixedState& old, Word input, bool direct) const;
  // Behind a synapse of its own.
  [[nodiscard]] NeuronUpdate step(const FixedState& old, Word input,
                                  const LeakyConstants& own) const;

 private:
  // `result` has the new current.
  [[nodiscard]] NeuronUpdate step_membrane(const FixedState& old, NeuronUpdate result) const;
  [[nodiscard]] Word divide(Word current, Word conductance) const;

  WordLengths formats_;
  NeuronConstants constants_;
  NeuronTables tables_;
};

// A view of the registers that a threshold neuron uses.
struct GoldenThreshold {
  const WordLengths& formats;
  const NeuronConstants& synapse;
  const ThresholdConstants& constants;

  [[nodiscard]] NeuronUpdate step(const FixedState& old, Word drive) const;
  // Q and P alone, as an input's row has them.
  [[nodiscard]] NeuronUpdate step_traces(const FixedState& old, Word weight) const;
};

[[nodiscard]] NeuronUpdate step_leaky(const FixedState& old, Word drive,
                                      const LeakyRegisters& registers);

// The step that takes its place in a core with custom neurons. See docs/developing/extending.md.
using GoldenStepRegistration = Registration<decltype(&step_leaky)>;

}  // namespace neuristor
