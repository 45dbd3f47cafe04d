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
  // Borrows the tables, and any synapses of the neurons' own. With neither those nor the shared
  // synapse, an input is the current itself.
  FixedMifNeurons(const WordLengths& formats, const NeuronConstants& constants,
                  const NeuronTables& tables, int neurons, bool has_shared_synapse,
                  std::span<const LeakyConstants> own_synapses);

  void reset() override;
  void step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) override;
  [[nodiscard]] const WordRow& u() const override { return rows_.v; }
  [[nodiscard]] const WordRow& output() const override {
    return own_synapses_.empty() ? rows_.v : above_rest_;
  }
  [[nodiscard]] FixedState state(int neuron) const override;
  void restore(int neuron, const FixedState& state) override;

 private:
  void step_own_synapses(const WordRow& inputs, SignalRanges& ranges);

  detail::FixedRows rows_;
  bool has_shared_synapse_;
  std::span<const LeakyConstants> own_synapses_;
  WordRow above_rest_;
};

}  // namespace neuristor
