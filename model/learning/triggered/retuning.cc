#include "model/learning/triggered/retuning.h"

#include <cmath>
#include <vector>

#include "model/backend/lanes/simulator.h"
#include "model/learning/triggered/error_events.h"

namespace neuristor {
namespace {

class MifLearner final : public OnlineLearner {
 public:
  MifLearner(NetworkConfig config, const WordLengths& formats, OnlineSetup setup)
      : OnlineLearner(std::move(setup)),
        config_(std::move(config)),
        own_neurons_(config_, {noise().seed, noise().chip}),
        lsb_per_mV_(static_cast<float>(power_of_2(formats.v_frac_bits))),
        activity_(config_.layer_count(), {.membrane = {}, .rows = {{}}}) {}

 private:
  void learn() {
    std::vector<Word> votes;
    for (const float v : activity_.back().membrane) votes.push_back(std::llround(v));
    const std::vector<Word> deltas = hinge_deltas(votes, plasticity().rule().registers);
    for (int layer = 0; layer < std::ssize(activity_); ++layer)
      plasticity().learn(layer, deltas, activity_[layer]);
  }

  Decision run_fixed(FixedSimulator& simulator, std::vector<Word> input_codes) override {
    const Decision decision = simulator.decide(std::move(input_codes));
    for (int layer = 0; LayerActivity& activity : activity_) activity = simulator.activity(layer++);
    learn();
    return decision;
  }

  Decision run_analog(int sample) override {
    HeldWeights held{.noise = noise()};
    for (int layer = 0; layer < std::ssize(activity_); ++layer)
      held.add(*plasticity().tiles(layer).matrix(), plasticity().row_mV_per_input(layer));
    Network network = network_holding(config_, std::move(held));
    network.own_neurons = own_neurons_;
    std::vector<float> values = samples().inputs(sample);
    Simulator simulator(network);
    Decision decision;
    simulator.scores({&values, 1}).col(0).maxCoeff(&decision.class_index);

    values.erase(values.begin(), values.end() - config_.inputs(0));  // The last frame.
    for (int layer = 0; layer < std::ssize(activity_); ++layer) {
      gather_above(values, 0, activity_[layer].rows[0]);
      values.resize(config_.neurons(layer));
      activity_[layer].membrane.clear();
      for (int neuron = 0; neuron < std::ssize(values); ++neuron) {
        values[neuron] = simulator.v_mV(layer).at(neuron, 0);
        activity_[layer].membrane.push_back(values[neuron] * lsb_per_mV_);
      }
    }
    learn();
    return decision;
  }

  NetworkConfig config_;
  OwnNeurons own_neurons_;
  float lsb_per_mV_;
  std::vector<LayerActivity> activity_;
};

class Retuning final : public OnlineRule {
 public:
  Retuning(NetworkConfig config, LearnSettings settings, const CoreWords& words)
      : config_(std::move(config)), settings_(std::move(settings)), words_(words) {}

  [[nodiscard]] RulePlan plan(const Weights& weights, const MappedNetwork& chip) const override {
    return plan_retuning({config_, weights}, chip, settings_, words_);
  }

  [[nodiscard]] std::unique_ptr<OnlineLearner> learner(OnlineSetup setup) const override {
    return std::make_unique<MifLearner>(config_, words_.formats, std::move(setup));
  }

 private:
  NetworkConfig config_;
  LearnSettings settings_;
  CoreWords words_;
};

}  // namespace

std::shared_ptr<const OnlineRule> retuning(const NetworkConfig& config,
                                           const LearnSettings& settings, const CoreWords& words) {
  static_cast<void>(retuning_registers(config, settings, words));
  return std::make_shared<Retuning>(config, settings, words);
}

}  // namespace neuristor
