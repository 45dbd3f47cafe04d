// An experiment that learns by a registered rule: its network, its task, and their results.
#pragma once

#include "model/learning/local/evaluation.h"
#include "model/learning/local/plasticity_rule.h"
#include "model/store/run_folder.h"
#include "sim/flow/context.h"

namespace neuristor {

class LocalJob {
 public:
  // Borrows the context. Reads all the files, so that a fault shows before any work.
  LocalJob(const Experiment& experiment, const Context& context);

  [[nodiscard]] const Task& task() const { return task_; }

  // Learns at the experiment's level, tests with and without that learning, and saves it all.
  [[nodiscard]] Json learn(const RunFolder& folder);

  // Learns and tests at a level, and keeps nothing.
  [[nodiscard]] double accuracy_at(Level level);

  // Tests what the run has learnt.
  [[nodiscard]] Json test(const RunFolder& folder, Level level) const;

 private:
  struct Results {
    Json json;
    EvalResult whole;
    std::optional<EvalResult> cued{};
  };

  [[nodiscard]] std::unique_ptr<PlasticityRule> new_rule() const;
  [[nodiscard]] std::optional<TileSettings> tiles_at(Level level) const;
  [[nodiscard]] WeightStore first_weights(Level level) const;
  [[nodiscard]] EvalConfig config_at(Level level) const;
  [[nodiscard]] LearnedWeights learned_in(const WeightStore& weights, Level level) const;
  [[nodiscard]] Results test(const LearnedWeights& learned, Level level,
                             Probes* probes = nullptr) const;
  void train(WeightStore& weights);

  Experiment experiment_;
  const Context& context_;
  SpikingNetwork network_;
  bool is_supervised_;
  Task task_;
  Probes probes_;
};

}  // namespace neuristor
