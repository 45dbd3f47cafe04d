// "drtp": direct random target projection (Frenkel, Lefebvre and Bol, 2021). A hidden neuron's
// error is a fixed random number for each class, so it needs nothing from later layers.
#include "model/base/random.h"
#include "model/learning/local/delta_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kDrtpRate{"drtp.rate_uA", 0.1, 0, 1e12};
constexpr Parameter kDrtpWidth{"drtp.surrogate_mV", 25, 1e-6, 1e12};
constexpr Parameter kProjection{"drtp.projection", 0.5, 0, 1e12};

class Drtp : public DeltaRule {
 public:
  Drtp(const SpikingNetwork& network, const Parameters& parameters)
      : DeltaRule(network, parameters.as_float(kDrtpRate), parameters.as_float(kDrtpWidth)),
        projection_(network.circuit.classes(), network.outputs().front() - network.starts[1]) {
    Random random(network.seed, StreamId::kRule);
    for (float& entry : projection_.reshaped()) {
      entry = static_cast<float>(parameters[kProjection] * ((2 * random.uniform()) - 1));
    }
  }

 private:
  [[nodiscard]] float hidden_error(int neuron, const Stimulus& stimulus,
                                   const WeightStore& /*weights*/) const override {
    float error = 0;
    for (const int target : stimulus.wanted) {
      error += projection_(target, neuron - network().starts[1]);
    }
    return error;
  }

  Eigen::MatrixXf projection_;  // Classes by hidden neurons.
};

const RuleRegistration kDrtp("drtp", make_rule<Drtp>, {kDrtpRate, kDrtpWidth, kProjection});

}  // namespace
}  // namespace neuristor
