// A network that learns online from its training data, at one level.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "model/data/dataset.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "model/learning/triggered/sample_schedule.h"
#include "model/learning/triggered/error_triggered_learner.h"

namespace neuristor {

class OnlineLearner {
 public:
  OnlineLearner(const OnlineLearner&) = delete;
  OnlineLearner& operator=(const OnlineLearner&) = delete;
  virtual ~OnlineLearner() = default;

  [[nodiscard]] ErrorTriggeredLearner& plasticity() { return plasticity_; }
  [[nodiscard]] const ErrorTriggeredLearner& plasticity() const { return plasticity_; }
  [[nodiscard]] virtual int label(int sample) const = 0;

  // Runs one sample and learns from it. The decision is no measure of accuracy: the network was
  // being told the label while it made it.
  Decision train_step(const TrainingStep& training_step, int threads) {
    plasticity_.begin_sample(label(training_step.sample), training_step.rate_factor);
    const Decision decision = run(training_step.sample);
    plasticity_.end_sample(threads);
    return decision;
  }

  // At the fixed level, what the core needs to do the same. The program reads the learning tiles.
  [[nodiscard]] const CoreProgram& program() const { return *program_; }
  [[nodiscard]] virtual std::vector<Word> input_codes(int sample) const = 0;

 protected:
  OnlineLearner(ErrorTriggeredLearner plasticity, std::optional<CoreProgram> program)
      : plasticity_(std::move(plasticity)), program_(std::move(program)) {
    if (!program_) return;
    program_->rule = plasticity_.rule();
    for (int layer = 0; layer < std::ssize(program_->layers); ++layer) {
      program_->layers[layer].readout.follow(plasticity_.tiles(layer).matrix());
    }
  }

  [[nodiscard]] bool has_program() const { return program_.has_value(); }

 private:
  virtual Decision run(int sample) = 0;

  ErrorTriggeredLearner plasticity_;
  std::optional<CoreProgram> program_;
};

// The level follows from the arguments: fixed with a program, else crossbar with tiles, else float.
[[nodiscard]] std::unique_ptr<OnlineLearner> threshold_student(const ThresholdConfig& circuit,
                                                         ErrorTriggeredLearner plasticity,
                                                         std::optional<CoreProgram> program,
                                                         const WordLengths& formats, NoiseSource noise,
                                                         EventSet recordings);

// It learns at the last step of each sample. The plasticity has the chip's tiles.
[[nodiscard]] std::unique_ptr<OnlineLearner> mif_student(const MappedNetwork& chip, ErrorTriggeredLearner plasticity,
                                                   std::optional<CoreProgram> program,
                                                   const WordLengths& formats, Dataset images);

}  // namespace neuristor
