// "perceptron": an output that was wrong moves the weights of the inputs that spiked.
#include "neuristor/spiking/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kRate{"perceptron.rate_uA", 0.1, 0, 1e6};

class Perceptron : public PlasticityRule {
 public:
  Perceptron(const SpikingNetwork& network, const Parameters& parameters)
      : network_(network), rate_uA_(parameters.as_float(kRate)) {}

  [[nodiscard]] bool is_supervised() const override { return true; }

  void finish(const Stimulus& stimulus, const Response& response, WeightStore& weights) override {
    for (const int neuron : network_.outputs()) {
      const auto error = static_cast<float>(output_error(network_, stimulus, response, neuron));
      for (const int synapse : network_.incoming[neuron]) {
        const Synapse& link = network_.synapses[synapse];
        if (response[link.pre].spikes > 0) weights.change(synapse, -rate_uA_ * error * link.gain);
      }
    }
  }

 private:
  const SpikingNetwork& network_;
  float rate_uA_;
};

const RuleRegistration kPerceptron("perceptron", make_rule<Perceptron>, {kRate});

}  // namespace
}  // namespace neuristor
