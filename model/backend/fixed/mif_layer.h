// A layer of synapses and MIF neurons in the core's integers, vectorised across neurons.
#pragma once

#include <array>

#include "model/backend/fixed/curves.h"
#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/word_lengths.h"
#include "model/backend/fixed/synapse_rows.h"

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

class FixedMifLayer final : public FixedNeurons {
 public:
  // Borrows the tables.
  FixedMifLayer(const WordLengths& formats, const NeuronConstants& constants, const NeuronTables& tables,
             int neurons);

  void reset() override;
  void step_through_synapse(WordRow& inputs, SignalRanges& ranges) override;
  void step_directly(WordRow& inputs, SignalRanges& ranges) override;

  [[nodiscard]] const WordRow& v() const override { return rows_.v; }
  [[nodiscard]] FixedState state(int neuron) const override;

 private:
  detail::FixedRows rows_;
};

}  // namespace neuristor
