#include "model/learning/local/delta_rule.h"

#include "model/neuron/spike.h"

namespace neuristor {

DeltaRule::DeltaRule(const SpikingNetwork& network, float rate_uA, float width_mV)
    : network_(network), rate_uA_(rate_uA), width_mV_(width_mV), thresholds_mV_{0} {
  for (int layer = 1; layer <= network.output_layer(); ++layer) {
    thresholds_mV_.push_back(network.threshold_mV(layer));
  }
}

void DeltaRule::finish(const Stimulus& stimulus, const Response& response, WeightStore& weights) {
  deltas_.assign(network_.neuron_count(), 0);
  for (int layer = network_.output_layer(); layer > 0; --layer) {
    std::vector<float> errors;
    for (const int neuron : network_.layer(layer)) {
      errors.push_back(layer == network_.output_layer()
                           ? static_cast<float>(output_error(network_, stimulus, response, neuron))
                           : hidden_error(neuron, stimulus, weights));
    }
    for (auto error = errors.begin(); const int neuron : network_.layer(layer)) {
      deltas_[neuron] =
          *error++ * surrogate_slope(response[neuron].peak_mV - thresholds_mV_[layer], width_mV_);
    }
  }
  for (int synapse = 0; network_.is_plastic(synapse); ++synapse) {
    const Synapse& link = network_.synapses[synapse];
    if (response[link.pre].spikes > 0) {
      weights.change(synapse, -rate_uA_ * link.gain * deltas_[link.post]);
    }
  }
}

}  // namespace neuristor
