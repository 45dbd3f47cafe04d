// A run on disk. Every change is one atomic write, so the folder is whole at every moment.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/base/files.h"
#include "model/data/npz_archive.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/ir/mapping.h"
#include "model/learning/gradient/trainer.h"
#include "model/learning/local/evaluation.h"
#include "model/store/json.h"
#include "model/store/learning_checkpoint.h"
#include "model/store/safetensors.h"

namespace neuristor {

// How a run was asked for.
struct RunOrigin {
  std::string name;  // Of the experiment.
  std::vector<std::string> overrides;
  std::vector<std::string> chosen_keys{};  // Those whose values followed from the data.
  std::vector<std::string> warnings{};     // From before the work began.
};

struct Chip;

class RunFolder {
 public:
  static constexpr int kFormatVersion = 1;

  [[nodiscard]] static bool is_run(const fs::path& path);
  // True if it is absent, empty, or a creation that was cut short.
  [[nodiscard]] static bool is_free(const fs::path& path);

  // The result is locked. The folder may hold other files, but none with the name of a run's.
  [[nodiscard]] static RunFolder create(const fs::path& path, const RunOrigin& origin,
                                        const Experiment& experiment);
  [[nodiscard]] static RunFolder open(const fs::path& path);

  // Whoever saves must hold the lock. Throws an Error if another process has it.
  void lock() { lock_ = lock_folder(path_); }

  // Takes the place of another run, which must be locked. Only the files that Neuristor wrote for
  // that one are deleted, and a kill at any moment leaves one of the two.
  void replace(RunFolder other);
  // Throws an Error if a run of this experiment would overwrite a file that is not this run's.
  void check_room_for(const Experiment& experiment) const;

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] const RunOrigin& origin() const { return origin_; }
  // As it was trained.
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  // With the changes that were made when the tiles were last programmed.
  [[nodiscard]] Experiment mapped_experiment() const;

  // Those that differed from the defaults at the start. The first release did not keep them.
  [[nodiscard]] const std::optional<std::vector<std::string>>& first_settings() const {
    return first_settings_;
  }
  // Of the training samples, if a checkpoint has it.
  [[nodiscard]] std::optional<std::uint32_t> training_checksum() const;

  void save_checkpoint(const TrainingState& state, std::uint32_t data_checksum) const;
  [[nodiscard]] std::optional<TrainingState> load_checkpoint(std::uint32_t data_checksum) const;

  void save_learning(ErrorTriggeredLearner& plasticity, const LearningRecord& record,
                     std::uint32_t data_checksum) const;
  // Without a checkpoint, leaves the plasticity as it is and gives an empty record.
  [[nodiscard]] LearningRecord load_learning(ErrorTriggeredLearner& plasticity,
                                             std::uint32_t data_checksum) const;

  void save_weights(const Weights& weights, std::span<const FeedbackTables> tables = {}) const;
  [[nodiscard]] bool has_weights() const;
  [[nodiscard]] Weights load_weights() const;
  void load_classifiers(std::span<FeedbackTables> tables) const;

  void save_tiles(const MappedNetwork& chip, const Experiment& experiment,
                  const Weights& weights) const;
  // Empty unless the stored tiles were programmed from these weights, with these settings.
  [[nodiscard]] std::optional<MappedNetwork> load_tiles(const Experiment& experiment,
                                                        const Weights& weights) const;

  // Of a spiking network. The last two give the file's name.
  void save_synapses(const SpikingNetwork& network, const LearnedWeights& learned) const;
  [[nodiscard]] LearnedWeights load_synapses(const SpikingNetwork& network) const;
  [[nodiscard]] std::string save_picture(std::string_view svg) const;
  [[nodiscard]] std::string save_probes(std::string_view npz) const;

  // Of an imported graph.
  void save_graph(std::string_view nir) const;
  [[nodiscard]] fs::path graph_path() const;

  void save_results(const Json& results) const;
  // An empty object if there are none.
  [[nodiscard]] Json load_results() const;

  // What only a report reads. Each is empty if the run has none.
  [[nodiscard]] std::string load_picture() const;
  [[nodiscard]] NpzArrays load_probes() const;
  // Tile after tile, and column by column.
  [[nodiscard]] std::vector<double> load_cell_pulses() const;

  // The first release's names. The chip needs released_names.h.
  void save_chip(const MappedNetwork& chip, const Experiment& experiment,
                 const Weights& weights) const {
    save_tiles(chip, experiment, weights);
  }
  template <typename Released = Chip>
  [[nodiscard]] std::optional<Released> load_chip(const Experiment& experiment,
                                                  const Weights& weights) const {
    const std::optional<MappedNetwork> tiles = load_tiles(experiment, weights);
    return tiles ? std::optional(Released{*tiles, experiment.circuit}) : std::nullopt;
  }
  void save_knowledge(const SpikingNetwork& network, const LearnedWeights& learned) const {
    save_synapses(network, learned);
  }
  [[nodiscard]] LearnedWeights load_knowledge(const SpikingNetwork& network) const {
    return load_synapses(network);
  }

 private:
  explicit RunFolder(fs::path path) : path_(std::move(path)) {}

  void read_manifest();
  void read_data_record();
  [[nodiscard]] TensorFile weights_file() const;

  fs::path path_;
  RunOrigin origin_;
  Experiment experiment_;

  std::optional<std::vector<std::string>> first_settings_;
  FileDescriptor lock_;
};

}  // namespace neuristor
