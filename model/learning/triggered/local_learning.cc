#include "model/learning/triggered/local_learning.h"

#include <vector>

#include "model/learning/triggered/error_events.h"

namespace neuristor {
namespace {

class ThresholdLearner final : public OnlineLearner {
 public:
  ThresholdLearner(const ThresholdNetwork& network, OnlineSetup setup)
      : OnlineLearner(std::move(setup)),
        classifiers_(network.tables.begin(), network.tables.end()),
        analog_(network, live_weights()) {}

 private:
  [[nodiscard]] std::vector<AnalogWeights> live_weights() const {
    const ErrorTriggeredLearner& own = plasticity();
    std::vector<AnalogWeights> layers;
    layers.reserve(own.layer_count());
    for (int index = 0; index < own.layer_count(); ++index) {
      layers.push_back(own.has_tiles() ? AnalogWeights(*own.tiles(index).matrix(),
                                                       own.row_mV_per_input(index), noise())
                                       : AnalogWeights(own.live_weights(index)));
    }
    return layers;
  }

  std::span<const int> learn(int layer, int step, const LayerActivity& activity,
                             LocalClassifier& classifier) {
    const RuleRegisters& registers = plasticity().rule().registers;
    if (step < registers.first_vote_step) return {};
    return plasticity().learn(layer, squared_deltas(classifier.votes(), registers), activity);
  }

  Decision run_fixed(FixedSimulator& simulator, std::vector<Word> input_codes) override {
    simulator.start(std::move(input_codes));
    for (int step = 0; simulator.step(); ++step) {
      for (int layer = 0; layer < std::ssize(classifiers_); ++layer) {
        const LayerActivity& activity = simulator.activity(layer);
        classifiers_[layer].see(activity.membrane);
        learn(layer, step, activity, classifiers_[layer]);
      }
    }
    return simulator.decision();
  }

  Decision run_analog(int sample) override {
    return analog_.decide(samples().spikes(sample),
                          std::bind_front(&ThresholdLearner::learn, this));
  }

  std::vector<LocalClassifier> classifiers_;
  ThresholdSimulator analog_;
};

class LocalLearning final : public OnlineRule {
 public:
  LocalLearning(ThresholdNetwork network, RulePlan plan)
      : network_(std::move(network)), plan_(std::move(plan)) {}

  [[nodiscard]] RulePlan plan(const Weights& /*weights*/,
                              const MappedNetwork& /*chip*/) const override {
    return plan_;
  }

  [[nodiscard]] std::unique_ptr<OnlineLearner> learner(OnlineSetup setup) const override {
    ThresholdNetwork network = network_;
    network.tables = setup.plasticity.rule().tables;
    return std::make_unique<ThresholdLearner>(network, std::move(setup));
  }

 private:
  ThresholdNetwork network_;
  RulePlan plan_;
};

}  // namespace

std::shared_ptr<const OnlineRule> local_learning(ThresholdNetwork network, RulePlan plan) {
  return std::make_shared<LocalLearning>(std::move(network), std::move(plan));
}

}  // namespace neuristor
