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

class Student {
 public:
  Student(const Student&) = delete;
  Student& operator=(const Student&) = delete;
  virtual ~Student() = default;

  [[nodiscard]] Plasticity& plasticity() { return plasticity_; }
  [[nodiscard]] const Plasticity& plasticity() const { return plasticity_; }
  [[nodiscard]] virtual int label(int sample) const = 0;

  // Runs one sample and learns from it. The decision is no measure of accuracy: the network was
  // being told the label while it made it.
  Decision study(const Lesson& lesson, int threads) {
    plasticity_.begin_sample(label(lesson.sample), lesson.rate_factor);
    const Decision decision = run(lesson.sample);
    plasticity_.end_sample(threads);
    return decision;
  }

  // At the fixed level, what the core needs to do the same. The program reads the learning tiles.
  [[nodiscard]] const Program& program() const { return *program_; }
  [[nodiscard]] virtual std::vector<Word> input_codes(int sample) const = 0;

 protected:
  Student(Plasticity plasticity, std::optional<Program> program)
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

  Plasticity plasticity_;
  std::optional<Program> program_;
};

// The level follows from the arguments: fixed with a program, else crossbar with tiles, else float.
[[nodiscard]] std::unique_ptr<Student> threshold_student(const ThresholdCircuit& circuit,
                                                         Plasticity plasticity,
                                                         std::optional<Program> program,
                                                         const Formats& formats, NoiseSource noise,
                                                         EventSet recordings);

// It learns at the last step of each sample. The plasticity has the chip's tiles.
[[nodiscard]] std::unique_ptr<Student> mif_student(const Chip& chip, Plasticity plasticity,
                                                   std::optional<Program> program,
                                                   const Formats& formats, ImageSet images);

}  // namespace neuristor
