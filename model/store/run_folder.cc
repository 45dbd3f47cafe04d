#include "neuristor/store/run_folder.h"

#include <fcntl.h>

#include <algorithm>
#include <cstdio>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/store/experiment_text.h"
#include "neuristor/store/knowledge_tensors.h"
#include "neuristor/store/run_tensors.h"

namespace neuristor {
namespace {

constexpr const char* kFormatName = "neuristor run";
constexpr std::size_t kManifestLimitBytes = 1 << 20;

constexpr std::size_t kPartLimitBytes = std::size_t{1} << 30;
constexpr const char* kManifest = "run.json";
constexpr const char* kExperiment = "experiment.toml";
constexpr const char* kCheckpoint = "checkpoint.safetensors";
constexpr const char* kLearning = "learning.safetensors";
constexpr const char* kWeights = "weights.safetensors";
constexpr const char* kTiles = "tiles.safetensors";
constexpr const char* kPicture = "learnt.svg";
constexpr const char* kProbes = "probes.npz";
constexpr const char* kGraph = "graph.nir";
constexpr const char* kResults = "results.json";

void apply_stored(Experiment& experiment, const TensorFile& file, const std::string& note) {
  visit_json(file.note(note), file.path, [&](const Json& list) {
    for (const Json& assignment : list) apply_override(experiment, assignment.get<std::string>());
  });
}

std::vector<Entry> of_mapping(std::vector<Entry> entries) {
  std::erase_if(entries, [](const Entry& entry) { return entry.stage != Stage::kMapping; });
  return entries;
}

}  // namespace

bool RunFolder::is_run(const fs::path& path) {
  return fs::exists(path / kManifest) && fs::exists(path / kExperiment);
}

bool RunFolder::is_free(const fs::path& path) {
  if (!fs::exists(path)) return true;
  const auto is_leftover = [](const fs::directory_entry& entry) {
    if (entry.path().filename() != kManifest) return is_unfinished_write(entry.path());
    return read_text_file(entry.path(), kManifestLimitBytes).find(kFormatName) != std::string::npos;
  };
  return fs::is_directory(path) && std::ranges::all_of(fs::directory_iterator(path), is_leftover);
}

RunFolder RunFolder::create(const fs::path& path, const RunOrigin& origin,
                            const Experiment& experiment) {
  make_folders(path);
  RunFolder run(path);
  run.lock();
  if (!is_free(path)) throw Error("{}: already exists, and is not empty", path.string());
  run.origin_ = origin;
  run.experiment_ = experiment;
  write_file_atomically(path / kManifest, pretty_json({{"format", kFormatName},
                                                       {"format_version", kFormatVersion},
                                                       {"experiment", origin.name},
                                                       {"overrides", origin.overrides}}));
  write_file_atomically(path / kExperiment, to_toml(experiment));
  return run;
}

RunFolder RunFolder::open(const fs::path& path) {
  if (!fs::exists(path)) throw Error("{}: no such run folder", path.string());
  if (is_free(path)) throw Error("{}: holds no run yet", path.string());
  if (!fs::exists(path / kManifest)) {
    throw Error("{}: not a run folder: it has no {}", path.string(), kManifest);
  }
  RunFolder run(path);
  const fs::path manifest = path / kManifest;
  visit_json(read_text_file(manifest, kManifestLimitBytes), manifest, [&](const Json& json) {
    if (const Json& version = json.at("format_version"); version != kFormatVersion) {
      throw Error("{}: format version {}, but this Neuristor reads up to {}; use a newer one",
                  manifest.string(), version.dump(), kFormatVersion);
    }
    json.at("experiment").get_to(run.origin_.name);
    json.at("overrides").get_to(run.origin_.overrides);
  });
  run.experiment_ = read_experiment(path / kExperiment);
  return run;
}

void RunFolder::replace(RunFolder other) {
  const fs::path target = fs::canonical(other.path_);
  if (::renameat2(AT_FDCWD, path_.c_str(), AT_FDCWD, target.c_str(), RENAME_EXCHANGE) != 0) {
    throw_system_error(path_, fmt::format("move this finished run to {}", target.string()));
  }
  fs::remove_all(path_);
  path_ = std::move(other.path_);
}

Experiment RunFolder::mapped_experiment() const {
  Experiment experiment = experiment_;
  if (fs::exists(path_ / kTiles)) {
    apply_stored(experiment, read_tensors(path_ / kTiles), "overrides");
  }
  return experiment;
}

void RunFolder::save_checkpoint(const TrainingState& state, std::uint32_t data_checksum) const {
  write_file_atomically(path_ / kCheckpoint,
                        serialise(checkpoint_to_tensors(state, data_checksum)));
}

std::optional<TrainingState> RunFolder::load_checkpoint(std::uint32_t data_checksum) const {
  if (!fs::exists(path_ / kCheckpoint)) return std::nullopt;
  return checkpoint_from_tensors(read_tensors(path_ / kCheckpoint), experiment_.circuit,
                                 data_checksum);
}

void RunFolder::save_learning(Plasticity& plasticity, const LearningRecord& record,
                              std::uint32_t data_checksum) const {
  write_file_atomically(path_ / kLearning,
                        serialise(learning_to_tensors(plasticity, record, data_checksum)));
}

LearningRecord RunFolder::load_learning(Plasticity& plasticity, std::uint32_t data_checksum) const {
  if (!fs::exists(path_ / kLearning)) return {};
  return learning_from_tensors(read_tensors(path_ / kLearning), plasticity, data_checksum);
}

void RunFolder::save_weights(const Weights& weights, std::span<const FeedbackTables> tables) const {
  TensorFile file = weights_to_tensors(weights);
  add_classifiers(file, tables);
  write_file_atomically(path_ / kWeights, serialise(file));
}

bool RunFolder::has_weights() const { return fs::exists(path_ / kWeights); }

TensorFile RunFolder::weights_file() const {
  if (!has_weights()) {
    throw Error("{}: training has not finished; go on with: neuristor {} {} --resume",
                path_.string(), experiment_.learns() ? "learn" : "train",
                shell_quote(path_.string()));
  }
  return read_tensors(path_ / kWeights);
}

Weights RunFolder::load_weights() const {
  check_not_spiking(experiment_);
  return weights_from_tensors(weights_file(), experiment_.layer_shapes());
}

void RunFolder::save_knowledge(const SpikingNetwork& network, const Knowledge& knowledge) const {
  write_file_atomically(path_ / kWeights, serialise(knowledge_to_tensors(network, knowledge)));
}

Knowledge RunFolder::load_knowledge(const SpikingNetwork& network) const {
  return knowledge_from_tensors(weights_file(), network);
}

std::string RunFolder::save_picture(std::string_view svg) const {
  write_file_atomically(path_ / kPicture, svg);
  return kPicture;
}

std::string RunFolder::save_probes(std::string_view npz) const {
  write_file_atomically(path_ / kProbes, npz);
  return kProbes;
}

void RunFolder::load_classifiers(std::span<FeedbackTables> tables) const {
  take_classifiers(read_tensors(path_ / kWeights), tables);
}

void RunFolder::save_chip(const Chip& chip, const Experiment& experiment,
                          const Weights& weights) const {
  TensorFile file = chip_to_tensors(chip);
  file.metadata["overrides"] = Json(assignments_of(changes_from(experiment_, experiment))).dump();
  file.metadata["settings"] = Json(assignments_of(of_mapping(entries_of(experiment)))).dump();
  file.metadata["weights_crc32"] = weights_checksum(weights);
  write_file_atomically(path_ / kTiles, serialise(file));
}

std::optional<Chip> RunFolder::load_chip(const Experiment& experiment,
                                         const Weights& weights) const {
  if (!fs::exists(path_ / kTiles)) return std::nullopt;
  const TensorFile file = read_tensors(path_ / kTiles);
  Experiment programmed_with;
  apply_stored(programmed_with, file, "settings");
  if (!of_mapping(changes_from(programmed_with, experiment)).empty() ||
      file.note("weights_crc32") != weights_checksum(weights)) {
    return std::nullopt;
  }
  return chip_from_tensors(file, experiment, weights);
}

void RunFolder::save_results(const Json& results) const {
  write_file_atomically(path_ / kResults, pretty_json(results));
}

Json RunFolder::load_results() const {
  Json results = Json::object();
  if (const fs::path file = path_ / kResults; fs::exists(file)) {
    visit_json(read_text_file(file, kPartLimitBytes), file,
               [&](const Json& json) { results.update(json); });
  }
  return results;
}

void RunFolder::save_graph(std::string_view nir) const { write_file_atomically(graph_path(), nir); }

fs::path RunFolder::graph_path() const { return path_ / kGraph; }

std::string RunFolder::load_picture() const {
  return fs::exists(path_ / kPicture) ? read_file(path_ / kPicture, kPartLimitBytes) : "";
}

NpzArrays RunFolder::load_probes() const {
  const fs::path file = path_ / kProbes;
  if (!fs::exists(file)) return {};
  return parse_npz(read_file(file, kPartLimitBytes), file.string(), kPartLimitBytes);
}

std::vector<double> RunFolder::load_cell_pulses() const {
  if (!fs::exists(path_ / kLearning)) return {};
  return std::move(read_tensors(path_ / kLearning).arrays["cell_pulses"]);
}

}  // namespace neuristor
