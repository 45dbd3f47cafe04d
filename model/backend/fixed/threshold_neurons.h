// A layer of threshold neurons in the core's integers.
#pragma once

#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/synapse_rows.h"

namespace neuristor {

// Q is `a`, and P is `current`.
[[nodiscard]] inline SynapseRows trace_rows(const WordLengths& formats, const CoreNeurons& core,
                                            int size) {
  return {formats,
          {core.neuron.synapse_leak, core.neuron.synapse_gain, core.threshold.trace_leak},
          size};
}

// Each has the traces of its own spikes, which drive the next layer's rows.
class FixedThresholdNeurons final : public FixedNeurons {
 public:
  FixedThresholdNeurons(const WordLengths& formats, const CoreNeurons& core, int neurons)
      : constants_(core.threshold),
        traces_(trace_rows(formats, core, neurons)),
        u_(neurons),
        r_(neurons),
        spikes_(neurons) {}

  void reset() override;
  void step(WordRow& inputs, SignalRanges& ranges, SignalRanges& next_ranges) override;
  [[nodiscard]] const WordRow& u() const override { return u_; }
  [[nodiscard]] const WordRow& output() const override { return traces_.current; }
  [[nodiscard]] FixedState state(int neuron) const override;
  void restore(int neuron, const FixedState& state) override;

 private:
  ThresholdConstants constants_;
  SynapseRows traces_;
  WordRow u_, r_, spikes_;
};

}  // namespace neuristor
