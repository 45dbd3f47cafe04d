// A layer of neurons of any kind, in the core's integers.
#pragma once

#include "model/backend/fixed/neuron_words.h"
#include "model/backend/fixed/signal_ranges.h"
#include "model/backend/fixed/word_row.h"

namespace neuristor {

class FixedNeurons {
 public:
  FixedNeurons() = default;
  FixedNeurons(const FixedNeurons&) = delete;
  FixedNeurons& operator=(const FixedNeurons&) = delete;
  virtual ~FixedNeurons() = default;

  virtual void reset() = 0;

  // The first is for the first layer, and the second for later ones, unless their neurons have
  // synapses too. Both may clamp `inputs` in place.
  virtual void step_through_synapse(WordRow& inputs, SignalRanges& ranges) = 0;
  virtual void step_directly(WordRow& inputs, SignalRanges& ranges) {
    step_through_synapse(inputs, ranges);
  }

  // What goes to the next layer's DACs, or into the scores.
  [[nodiscard]] virtual const WordRow& v() const = 0;
  [[nodiscard]] virtual FixedState state(int neuron) const = 0;
};

}  // namespace neuristor
