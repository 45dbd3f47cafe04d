// A network that learns online from its training data, at one level.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/learning/triggered/error_triggered_learner.h"
#include "model/learning/triggered/sample_schedule.h"

namespace neuristor {

// The level follows from it: fixed with a program, else crossbar with tiles, else float.
struct OnlineSetup {
  ErrorTriggeredLearner plasticity;
  std::optional<CoreProgram> program;
  NoiseSource noise;
  Dataset samples;
};

class OnlineLearner {
 public:
  OnlineLearner(const OnlineLearner&) = delete;
  OnlineLearner& operator=(const OnlineLearner&) = delete;
  virtual ~OnlineLearner() = default;

  [[nodiscard]] ErrorTriggeredLearner& plasticity() { return setup_.plasticity; }
  [[nodiscard]] const ErrorTriggeredLearner& plasticity() const { return setup_.plasticity; }
  [[nodiscard]] const Dataset& samples() const { return setup_.samples; }

  // Runs one sample and learns from it. The decision is no measure of accuracy: the network was
  // being told the label while it made it.
  Decision train_step(const TrainingStep& step, int threads) {
    plasticity().begin_sample(samples().labels[step.sample], step.rate_factor);
    const Decision decision =
        fixed_ ? run_fixed(*fixed_, input_codes(step.sample)) : run_analog(step.sample);
    plasticity().end_sample(threads);
    return decision;
  }

  // At the fixed level, what the core needs to do the same. The program reads the learning tiles.
  [[nodiscard]] const CoreProgram& program() const { return *setup_.program; }
  [[nodiscard]] std::vector<Word> input_codes(int sample) const {
    return program().encode(samples(), sample);
  }

 protected:
  explicit OnlineLearner(OnlineSetup setup) : setup_(std::move(setup)) {
    if (!setup_.program) return;
    setup_.program->rule = plasticity().rule();
    for (int index = 0; ProgramLayer& layer : setup_.program->layers) {
      layer.readout.follow(plasticity().tiles(index++).matrix());
    }
    fixed_.emplace(program());
  }

  [[nodiscard]] NoiseSource noise() const { return setup_.noise; }

 private:
  virtual Decision run_fixed(FixedSimulator& simulator, std::vector<Word> input_codes) = 0;
  virtual Decision run_analog(int sample) = 0;

  OnlineSetup setup_;
  std::optional<FixedSimulator> fixed_;
};

// Where a network's errors come from, under the error-triggered rule.
class OnlineRule {
 public:
  virtual ~OnlineRule() = default;

  // For a network that starts from these weights, on this chip. In float the chip has no layers.
  [[nodiscard]] virtual RulePlan plan(const Weights& weights, const MappedNetwork& chip) const = 0;
  [[nodiscard]] virtual std::unique_ptr<OnlineLearner> learner(OnlineSetup setup) const = 0;
};

}  // namespace neuristor
