// A network at each level, under the settings that one command asks for.
#pragma once

#include <optional>

#include "model/frontend/runs/stored_network.h"
#include "sim/flow/context.h"

namespace neuristor {

// The cycles of the core's clock that cover one whole pulse. Throws an Error if it cannot count
// them.
[[nodiscard]] Word pulse_cycles(const Experiment& experiment, Direction direction);
// For the learner, which gives a pair's cells both at once. It is 0 without whole pulses.
[[nodiscard]] Word whole_pulse_cycles(const Experiment& experiment);

class TrainedRun {
 public:
  // Borrows the folder and the context. It never writes.
  TrainedRun(const RunFolder& folder, const Experiment& experiment, const Context& context)
      : TrainedRun(experiment, load_network(folder, experiment), context, &folder) {}
  // With a network that no folder holds yet. Without a folder, it needs use_calibration().
  TrainedRun(Experiment experiment, LoadedNetwork network, const Context& context,
             const RunFolder* folder = nullptr)
      : folder_(folder),
        experiment_(std::move(experiment)),
        context_(context),
        network_(std::move(network)) {}

  [[nodiscard]] const RunFolder* folder() const { return folder_; }
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const NetworkGraph& graph() const { return network_.graph; }
  [[nodiscard]] const Weights& weights() const { return network_.weights; }

  // What it was trained on, even if the command names other data to test on.
  [[nodiscard]] TrainingSplit training_split() const;
  // Empty if its converters are not calibrated.
  [[nodiscard]] const Dataset& calibration();
  void use_calibration(Dataset samples) { calibration_ = std::move(samples); }

  // Which samples an imported graph has been calibrated on, if any.
  [[nodiscard]] const std::string& calibrated_on() const { return calibrated_on_; }

  // The stored tiles if they fit the settings, or else ones that are programmed now. Tiles that
  // have learnt cannot be made again, so without them this throws an Error.
  [[nodiscard]] const MappedNetwork& chip();
  [[nodiscard]] MappedNetwork program_chip();
  void use_chip(MappedNetwork chip) { chip_ = std::move(chip); }
  [[nodiscard]] const CoreProgram& program();

 private:
  const RunFolder* folder_;
  Experiment experiment_;
  const Context& context_;
  LoadedNetwork network_;
  std::optional<Dataset> calibration_;
  std::string calibrated_on_;
  std::optional<MappedNetwork> chip_;
  std::optional<CoreProgram> program_;
};

}  // namespace neuristor
