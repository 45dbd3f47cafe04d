// "tempotron": the rule of Guetig and Sompolinsky (2006). When an output errs, each of its weights
// moves in proportion to what its spikes added to the voltage at the voltage's peak.
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kTempotronRate{"tempotron.rate_uA", 0.01, 0, 1e12};

// The voltage that one small spike causes in each later step, with a peak of 1. Measuring it lets
// the rule serve any neuron and synapse.
Eigen::ArrayXf measure_kernel(const SpikingNetwork& network) {
  const int layer = network.output_layer();
  const std::unique_ptr<Neurons> neurons = network.make_neurons(layer);
  const auto size = static_cast<int>(neurons->v_mV().size());
  SynapseCurrents currents(network, size);
  LaneArray output_mV(size / kLanes);
  std::vector<float> arrived_uA(size);
  const std::vector<double>& range_uA = network.settings.weights.range_uA;
  arrived_uA[0] = static_cast<float>((range_uA[1] - range_uA[0]) / 100);
  Eigen::ArrayXf kernel(network.circuit.steps);
  for (float& value : kernel) {
    neurons->step(currents.step(arrived_uA), output_mV.row());
    value = neurons->v_mV()[0] - neurons->v_mV()[1];  // The second neuron gets nothing.
  }
  const float peak_mV = kernel.maxCoeff();
  if (peak_mV <= 0) throw Error("the tempotron rule needs a neuron whose voltage a spike raises");
  return kernel / peak_mV;
}

class TempotronRule : public PlasticityRule {
 public:
  TempotronRule(const SpikingNetwork& network, const Parameters& parameters)
      : network_(network),
        kernel_uA_(parameters.as_float(kTempotronRate) * measure_kernel(network)) {}

  [[nodiscard]] bool is_supervised() const override { return true; }

  void start() override { arrivals_.clear(); }

  void step(const StepEvents& events, WeightStore& /*weights*/) override {
    for (const int synapse : events.arrivals.synapses) arrivals_.emplace_back(events.step, synapse);
  }

  void finish(const Stimulus& stimulus, const Response& response, WeightStore& weights) override {
    std::vector<float> errors(network_.neuron_count());
    for (const int neuron : network_.outputs()) {
      errors[neuron] = static_cast<float>(output_error(network_, stimulus, response, neuron));
    }
    for (const auto& [step, synapse] : arrivals_) {
      const Synapse& link = network_.synapses[synapse];
      const NeuronResponse& target = response[link.post];
      const bool is_shunted = target.spikes > 0 && step > target.last_spike_step;
      if (errors[link.post] == 0 || step > target.peak_step || is_shunted) continue;
      weights.change(synapse, -errors[link.post] * link.gain * kernel_uA_[target.peak_step - step]);
    }
  }

 private:
  const SpikingNetwork& network_;
  Eigen::ArrayXf kernel_uA_;
  std::vector<std::pair<int, int>> arrivals_;  // The step and the synapse.
};

const RuleRegistration kTempotronRule("tempotron", make_rule<TempotronRule>, {kTempotronRate});

}  // namespace
}  // namespace neuristor
