#include "model/store/run_folder.h"

#include <fcntl.h>

#include <algorithm>
#include <cstdio>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/record_tensors.h"
#include "model/store/run_files.h"
#include "model/store/run_replacement.h"
#include "model/store/run_tensors.h"
#include "model/store/synapse_tensors.h"

namespace neuristor {
namespace {

using namespace run_file;

constexpr const char* kFormatName = "neuristor run";
constexpr std::size_t kManifestLimitBytes = 1 << 25;
constexpr std::size_t kPartLimitBytes = std::size_t{1} << 30;

void apply_stored(Experiment& experiment, const TensorFile& file, const std::string& note) {
  visit_json(file.note(note), file.path, [&](const Json& list) {
    for (const Json& assignment : list) apply_override(experiment, assignment.get<std::string>());
  });
}

std::vector<Entry> of_mapping(std::vector<Entry> entries) {
  std::erase_if(entries, [](const Entry& entry) { return entry.stage != Stage::kMapping; });
  return entries;
}

bool has_manifest(const fs::path& folder) {
  return fs::is_regular_file(folder / kManifest) &&
         read_file(folder / kManifest, kManifestLimitBytes).find(kFormatName) != std::string::npos;
}

// A creation that was cut short leaves these.
std::vector<fs::path> first_files_in(const fs::path& folder) {
  return has_manifest(folder) ? std::vector<fs::path>{kManifest, kData} : std::vector<fs::path>{};
}

void check_room(const fs::path& folder, const Experiment& experiment,
                const std::vector<fs::path>& replaceable) {
  for (const fs::path& name : names_for(experiment)) {
    if (!fs::exists(fs::symlink_status(folder / name)) || std::ranges::count(replaceable, name) > 0)
      continue;
    throw Error("{}: already exists, and a run needs that name; move it, or name another folder",
                (folder / name).string());
  }
}

}  // namespace

bool RunFolder::is_run(const fs::path& path) {
  return fs::exists(path / kManifest) && fs::exists(path / kExperiment);
}

bool RunFolder::is_free(const fs::path& path) {
  if (!fs::exists(path)) return true;
  if (!fs::is_directory(path)) return false;
  const std::vector<fs::path> first_files = first_files_in(path);
  return std::ranges::all_of(fs::directory_iterator(path), [&](const fs::path& file) {
    return is_unfinished_write(file) || std::ranges::count(first_files, file.filename()) > 0;
  });
}

RunFolder RunFolder::create(const fs::path& path, const RunOrigin& origin,
                            const Experiment& experiment) {
  make_folders(path);
  RunFolder run(path);
  run.lock();
  check_room(path, experiment, first_files_in(path));
  run.origin_ = origin;
  run.experiment_ = experiment;
  run.first_settings_ = assignments_of(changes_from({}, experiment));
  write_file_atomically(path / kManifest, pretty_json({{"format", kFormatName},
                                                       {"format_version", kFormatVersion},
                                                       {"experiment", origin.name},
                                                       {"overrides", origin.overrides},
                                                       {"chosen_keys", origin.chosen_keys},
                                                       {"warnings", origin.warnings},
                                                       {"settings", *run.first_settings_}}));
  fs::remove(path / kData);
  if (const DataRecord* record = experiment.data.record.get();
      record != nullptr && record->has_rows()) {
    write_file_atomically(path / kData, serialise(record_to_tensors(*record)));
  }
  write_file_atomically(path / kExperiment, to_toml(experiment));
  return run;
}

RunFolder RunFolder::open(const fs::path& path) {
  if (!fs::exists(path)) throw Error("{}: no such run folder", path.string());
  if (is_free(path)) throw Error("{}: holds no run yet", path.string());
  if (!fs::exists(path / kManifest)) {
    throw Error("{}: not a run folder: it has no {}", path.string(), kManifest);
  }
  if (has_planned_replacement(path)) {
    const FileDescriptor lock = lock_folder(path);
    finish_replacement(path);
  }
  RunFolder run(path);
  run.read_manifest();
  run.experiment_ = read_experiment(path / kExperiment);
  run.read_data_record();
  return run;
}

void RunFolder::read_manifest() {
  const fs::path manifest = path_ / kManifest;
  visit_json(read_text_file(manifest, kManifestLimitBytes), manifest, [&](const Json& json) {
    if (const Json& version = json.at("format_version"); version != kFormatVersion) {
      throw Error("{}: format version {}, but this Neuristor reads up to {}; use a newer one",
                  manifest.string(), version.dump(), kFormatVersion);
    }
    json.at("experiment").get_to(origin_.name);
    json.at("overrides").get_to(origin_.overrides);
    if (!json.contains("settings")) return;
    json.at("settings").get_to(first_settings_.emplace());
    json.at("chosen_keys").get_to(origin_.chosen_keys);
    json.at("warnings").get_to(origin_.warnings);
  });
}

void RunFolder::read_data_record() {
  DataSettings& data = experiment_.data;
  DataRecord record{.path = data.path};
  const bool has_own_data = !data.scale.empty() && !data.path.empty();
  if (!first_settings_) {
    record.is_version_1 = has_own_data;
  } else if (fs::exists(path_ / kData)) {
    record = record_from_tensors(read_tensors(path_ / kData));
  } else if (std::ranges::count(origin_.chosen_keys, "data.scale") > 0) {
    throw Error("{}: is missing, and only it says which samples were trained on; train a new run",
                (path_ / kData).string());
  }
  data.record = std::make_shared<const DataRecord>(std::move(record));
}

void RunFolder::check_room_for(const Experiment& experiment) const {
  check_room(path_, experiment, names_for(experiment_));
}

void RunFolder::replace(RunFolder other) {
  other.check_room_for(experiment_);
  if (const fs::path inside = replacement_folder(other.path_); path_ != inside) {
    discard_replacement(other.path_);
    fs::rename(path_, inside);
    path_ = inside;
  }
  plan_replacement(other.path_, written_in(other.path_, other.experiment_),
                   written_in(path_, experiment_));
  finish_replacement(other.path_);
  path_ = std::move(other.path_);
  lock_ = std::move(other.lock_);
}

std::optional<std::uint32_t> RunFolder::training_checksum() const {
  std::optional<std::uint32_t> checksum;
  if (!fs::exists(path_ / kCheckpoint)) return checksum;
  const TensorFile file = read_tensors(path_ / kCheckpoint);
  visit_json(file.note("training"), file.path,
             [&](const Json& note) { note.at("data_crc32").get_to(checksum.emplace()); });
  return checksum;
}

Experiment RunFolder::mapped_experiment() const {
  Experiment experiment = experiment_;
  if (fs::exists(path_ / kTiles)) {
    apply_stored(experiment, read_tensors(path_ / kTiles), "overrides");
  }
  return experiment;
}

void RunFolder::save_checkpoint(const TrainingState& state, std::uint32_t data_checksum) const {
  write_file_atomically(path_ / kCheckpoint, serialise(checkpoint_to_tensors(
                                                 state, weight_slots(experiment_), data_checksum)));
}

std::optional<TrainingState> RunFolder::load_checkpoint(std::uint32_t data_checksum) const {
  if (!fs::exists(path_ / kCheckpoint)) return std::nullopt;
  return checkpoint_from_tensors(read_tensors(path_ / kCheckpoint), weight_slots(experiment_),
                                 data_checksum);
}

void RunFolder::save_learning(ErrorTriggeredLearner& plasticity, const LearningRecord& record,
                              std::uint32_t data_checksum) const {
  write_file_atomically(path_ / kLearning,
                        serialise(learning_to_tensors(plasticity, record, data_checksum)));
}

LearningRecord RunFolder::load_learning(ErrorTriggeredLearner& plasticity,
                                        std::uint32_t data_checksum) const {
  if (!fs::exists(path_ / kLearning)) return {};
  return learning_from_tensors(read_tensors(path_ / kLearning), plasticity, data_checksum);
}

void RunFolder::save_weights(const Weights& weights, std::span<const FeedbackTables> tables) const {
  TensorFile file = weights_to_tensors(weights, weight_slots(experiment_));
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
  refuse_if(obstacles_of(experiment_).mapping);
  return weights_from_tensors(weights_file(), weight_slots(experiment_));
}

void RunFolder::save_synapses(const SpikingNetwork& network, const LearnedWeights& learned) const {
  write_file_atomically(path_ / kWeights, serialise(synapses_to_tensors(network, learned)));
}

LearnedWeights RunFolder::load_synapses(const SpikingNetwork& network) const {
  return synapses_from_tensors(weights_file(), network);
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

void RunFolder::save_tiles(const MappedNetwork& chip, const Experiment& experiment,
                           const Weights& weights) const {
  TensorFile file = tiles_to_tensors(chip);
  file.metadata["overrides"] = Json(assignments_of(changes_from(experiment_, experiment))).dump();
  file.metadata["settings"] = Json(assignments_of(of_mapping(entries_of(experiment)))).dump();
  file.metadata["weights_crc32"] = weights_checksum(weights);
  write_file_atomically(path_ / kTiles, serialise(file));
}

std::optional<MappedNetwork> RunFolder::load_tiles(const Experiment& experiment,
                                                   const Weights& weights) const {
  if (!fs::exists(path_ / kTiles)) return std::nullopt;
  const TensorFile file = read_tensors(path_ / kTiles);
  Experiment programmed_with;
  // These two say what a weight range of 0 stands for.
  programmed_with.learn = experiment.learn;
  programmed_with.neuron_kind = experiment.neuron_kind;
  apply_stored(programmed_with, file, "settings");
  if (!of_mapping(changes_from(programmed_with, experiment)).empty() ||
      file.note("weights_crc32") != weights_checksum(weights)) {
    return std::nullopt;
  }
  return tiles_from_tensors(file, experiment, weights);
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
