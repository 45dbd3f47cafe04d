// A run's network at each level, under the settings that one command asks for.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/backend/fixed/core_program.h"
#include "sim/flow/context.h"
#include "model/frontend/samples.h"
#include "model/backend/nodes/node_graph.h"
#include "model/ir/mapping.h"
#include "model/learning/triggered/rule_setup.h"
#include "model/backend/threshold/threshold_simulator.h"
#include "model/store/run_folder.h"

namespace neuristor {

// The experiment as it was last mapped, with the overrides. Throws an Error for one that would need
// training again, or learning again.
[[nodiscard]] Experiment experiment_with(const RunFolder& run,
                                         const std::vector<std::string>& overrides);

class TrainedRun {
 public:
  // Borrows the folder and the context. It never writes.
  TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context);
  // With weights that the folder does not have yet.
  TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context,
             Weights weights);

  [[nodiscard]] const RunFolder& folder() const { return folder_; }
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const Network& network() const { return network_; }

  // Only if the experiment is one. Its weights are the network's.
  [[nodiscard]] const NodeGraph& graph() const { return *graph_; }
  [[nodiscard]] bool has_fixed_level() const;
  [[nodiscard]] bool fits_core() const { return has_fixed_level() && experiment_.fits_core(); }

  // The real time that one step stands for.
  [[nodiscard]] double step_us() const;

  // What it was trained on, even if the command names other data to test on.
  [[nodiscard]] TrainingSplit training_split() const;

  // Lets many chips load their calibration images once: takes them from `shared`, or puts them
  // there.
  void share_calibration(std::optional<Dataset>& shared);

  // The stored tiles if they fit the settings, or else ones that are programmed now. Tiles that
  // have learnt cannot be made again, so without them this throws an Error.
  [[nodiscard]] const MappedNetwork& chip();
  [[nodiscard]] MappedNetwork program_chip();
  void use_chip(MappedNetwork chip) { chip_ = std::move(chip); }

  [[nodiscard]] const CoreProgram& program();

  // Of threshold neurons, which need its classifiers even when they do not learn.
  [[nodiscard]] RulePlan local_rule() const;
  // Borrows the circuit, and this run.
  [[nodiscard]] ThresholdSimulator::MakeLayer threshold_layers(const ThresholdConfig& circuit,
                                                               Level level);

 private:
  [[nodiscard]] const Dataset& calibration();

  const RunFolder& folder_;
  Experiment experiment_;
  const Context& context_;
  Network network_;
  std::optional<NodeGraph> graph_;
  std::optional<Dataset> calibration_;
  std::optional<MappedNetwork> chip_;
  std::optional<CoreProgram> program_;
};

}  // namespace neuristor
