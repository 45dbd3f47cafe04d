// "neuropack": the rule behind NeuroPack's MNIST figures, for one layer with winner-take-all. An
// output that was wrong gets the error (softmax(V y) - t) (t + depression y + noise).
#include <cmath>

#include "model/base/random.h"
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kNeuroPackRate{"neuropack.rate_uA", 3.5, 0, 1e12};
constexpr Parameter kLogit{"neuropack.logit_per_mV", 1e-6, 0, 1e12};
constexpr Parameter kDepression{"neuropack.depression", 0, 0, 1e3};
constexpr Parameter kNoise{"neuropack.noise", 1e-6, 0, 1e12};

class NeuroPack : public PlasticityRule {
 public:
  NeuroPack(const SpikingNetwork& network, const Parameters& parameters)
      : network_(network),
        rate_uA_(parameters[kNeuroPackRate]),
        logit_per_mV_(parameters[kLogit]),
        depression_(parameters[kDepression]),
        noise_(parameters[kNoise]),
        random_(network.seed, StreamId::kRule) {
    if (network.output_layer() > 1) {
      throw Error("the neuropack rule teaches no hidden layer; use learn.rule=backprop");
    }
  }

  [[nodiscard]] bool is_supervised() const override { return true; }

  void finish(const Stimulus& stimulus, const Response& response, WeightStore& weights) override {
    Eigen::ArrayXd odds(network_.circuit.classes());
    for (int output = 0; const int neuron : network_.outputs()) {
      odds[output++] = response[neuron].spikes > 0 ? logit_per_mV_ * response[neuron].peak_mV : 0;
    }
    odds = (odds - odds.maxCoeff()).exp();
    odds /= odds.sum();
    for (int output = 0; const int neuron : network_.outputs()) {
      const double share = odds[output++];
      const int error = output_error(network_, stimulus, response, neuron);
      if (error == 0) continue;
      const double target = error < 0 ? 1 : 0;
      const double delta =
          (share - target) * ((error < 0 ? 1 : depression_) + (noise_ * random_.uniform()));
      for (const int synapse : network_.incoming[neuron]) {
        const Synapse& link = network_.synapses[synapse];
        if (response[link.pre].spikes > 0) {
          weights.change(synapse, static_cast<float>(-rate_uA_ * link.gain * delta));
        }
      }
    }
  }

 private:
  const SpikingNetwork& network_;
  double rate_uA_;
  double logit_per_mV_;
  double depression_;
  double noise_;
  Random random_;
};

const RuleRegistration kNeuroPack("neuropack", make_rule<NeuroPack>,
                                  {kNeuroPackRate, kLogit, kDepression, kNoise});

}  // namespace
}  // namespace neuristor
