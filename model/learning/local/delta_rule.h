// What rules share that give each neuron an error, and move its weights by -rate x error x input.
#pragma once

#include <vector>

#include "model/learning/local/plasticity_rule.h"

namespace neuristor {

// An input counts as 1 if it spiked in the sample. A spike's derivative is the surrogate's slope at
// the neuron's peak.
class DeltaRule : public PlasticityRule {
 public:
  [[nodiscard]] bool is_supervised() const final { return true; }
  void finish(const Stimulus& stimulus, const Response& response, WeightStore& weights) final;

 protected:
  DeltaRule(const SpikingNetwork& network, float rate_uA, float width_mV);

  [[nodiscard]] const SpikingNetwork& network() const { return network_; }
  // Known for the layers after the one that is being asked about.
  [[nodiscard]] float delta(int neuron) const { return deltas_[neuron]; }

 private:
  // The loss's derivative by a hidden neuron's spike.
  [[nodiscard]] virtual float hidden_error(int neuron, const Stimulus& stimulus,
                                           const WeightStore& weights) const = 0;

  const SpikingNetwork& network_;
  float rate_uA_;
  float width_mV_;
  std::vector<float> thresholds_mV_;  // Of each layer.
  std::vector<float> deltas_;
};

}  // namespace neuristor
