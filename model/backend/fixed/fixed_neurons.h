// A layer of the core's neurons, of any kind, in its integers.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "model/backend/fixed/curves.h"
#include "model/backend/fixed/word_row.h"
#include "model/ir/core_program.h"

namespace neuristor {

class FixedNeurons {
 public:
  FixedNeurons() = default;
  FixedNeurons(const FixedNeurons&) = delete;
  FixedNeurons& operator=(const FixedNeurons&) = delete;
  virtual ~FixedNeurons() = default;

  virtual void reset() = 0;
  // It may clamp `inputs` in place. What drives the next layer's rows counts in that layer's
  // ranges.
  virtual void step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) = 0;

  // What the core's trace port calls u: a membrane, or the spikes of leaky neurons.
  [[nodiscard]] virtual const WordRow& u() const = 0;
  // What goes to the next layer's DACs.
  [[nodiscard]] virtual const WordRow& output() const { return u(); }
  [[nodiscard]] virtual FixedState state(int neuron) const = 0;
  virtual void restore(int neuron, const FixedState& state) = 0;
};

// Makes the layers of one core. They borrow from it.
class FixedNeuronFactory {
 public:
  FixedNeuronFactory(CoreNeurons core, const WordLengths& formats);

  // Neurons with constants of their own borrow those too.
  [[nodiscard]] std::unique_ptr<FixedNeurons> make(int layer, int neurons,
                                                   std::span<const LeakyConstants> leaky) const;

 private:
  CoreNeurons core_;
  WordLengths formats_;
  std::optional<NeuronTables> tables_;
};

}  // namespace neuristor
