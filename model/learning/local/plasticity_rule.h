// How a spiking network's weights learn. A new rule is one file in model/learning/rules that
// implements this and registers it. It need not know whether the weights are ideal or cells.
#pragma once

#include <memory>

#include "model/backend/spiking/spiking_simulator.h"
#include "model/base/registry.h"
#include "model/learning/local/weight_store.h"

namespace neuristor {

class PlasticityRule {
 public:
  PlasticityRule() = default;
  PlasticityRule(const PlasticityRule&) = delete;
  PlasticityRule& operator=(const PlasticityRule&) = delete;
  virtual ~PlasticityRule() = default;

  // The outputs of a rule that is not supervised get their classes afterwards.
  [[nodiscard]] virtual bool is_supervised() const = 0;

  // For each sample: start() once, step() after each step, and finish() once.
  virtual void start() {}
  virtual void step(const StepEvents& /*events*/, WeightStore& /*weights*/) {}
  virtual void finish(const Stimulus& /*stimulus*/, const Response& /*response*/,
                      WeightStore& /*weights*/) {}
};

// A rule may borrow the network.
using RuleRegistration =
    Registration<std::unique_ptr<PlasticityRule> (*)(const SpikingNetwork&, const Parameters&)>;

template <typename Model>
std::unique_ptr<PlasticityRule> make_rule(const SpikingNetwork& network,
                                          const Parameters& parameters) {
  return std::make_unique<Model>(network, parameters);
}

// 1 if an output spiked and should not have, -1 if it should have and did not, and otherwise 0.
[[nodiscard]] inline int output_error(const SpikingNetwork& network, const Stimulus& stimulus,
                                      const Response& response, int neuron) {
  const auto wanted = std::ranges::count(stimulus.wanted, neuron - network.outputs().front());
  return std::min(response[neuron].spikes, 1) - static_cast<int>(wanted);
}

}  // namespace neuristor
