// "backprop": backpropagation of the outputs' squared error (Rumelhart, Hinton and Williams, 1986).
#include "model/learning/local/delta_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kBackpropRate{"backprop.rate_uA", 0.1, 0, 1e12};
constexpr Parameter kBackpropWidth{"backprop.surrogate_mV", 25, 1e-6, 1e12};
constexpr Parameter kFeedback{"backprop.feedback_per_uA", 1, 0, 1e12};

class Backprop : public DeltaRule {
 public:
  Backprop(const SpikingNetwork& network, const Parameters& parameters)
      : DeltaRule(network, parameters.as_float(kBackpropRate), parameters.as_float(kBackpropWidth)),
        feedback_per_uA_(parameters.as_float(kFeedback)) {}

 private:
  [[nodiscard]] float hidden_error(int neuron, const Stimulus& /*stimulus*/,
                                   const WeightStore& weights) const override {
    float error = 0;
    for (const int synapse : network().outgoing[neuron]) {
      const Synapse& link = network().synapses[synapse];
      if (network().is_plastic(synapse)) {
        error += link.gain * weights.read_uA()[synapse] * delta(link.post);
      }
    }
    return feedback_per_uA_ * error;
  }

  float feedback_per_uA_;
};

const RuleRegistration kBackprop("backprop", make_rule<Backprop>,
                                 {kBackpropRate, kBackpropWidth, kFeedback});

}  // namespace
}  // namespace neuristor
