// A layer of synapses and MIF neurons in the core's integers, vectorised across neurons.
#pragma once

#include <array>

#include "model/backend/fixed/curves.h"
#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/synapse_rows.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

namespace detail {

// What the kernels work on.
struct FixedRows {
  WordLengths formats;
  NeuronConstants constants;
  const NeuronTables* tables;
  SynapseRows synapses;
  WordRow v;
  std::array<WordRow, 2> x, on, on_and_off;
};

}  // namespace detail

class FixedMifNeurons final : public FixedNeurons {
 public:
  // Borrows the tables. Without synapses, an input is the current itself.
  FixedMifNeurons(const WordLengths& formats, const NeuronConstants& constants,
                  const NeuronTables& tables, int neurons, bool has_synapses);

  void reset() override;
  void step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) override;
  [[nodiscard]] const WordRow& u() const override { return rows_.v; }
  [[nodiscard]] FixedState state(int neuron) const override;

 private:
  detail::FixedRows rows_;
  bool has_synapses_;
};

}  // namespace neuristor
