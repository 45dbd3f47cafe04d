#include "sim/flow/run/run_request.h"

#include <fmt/ranges.h>

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/frontend/fitting.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/run_files.h"
#include "model/store/run_replacement.h"
#include "sim/flow/io/export_names.h"

namespace neuristor {
namespace {

fs::path bundled_folder() { return bundled("sim/experiments"); }

fs::path find_experiment(const std::string& name) {
  const std::vector<std::string> names = bundled_experiments();
  if (std::ranges::find(names, name) != names.end()) return bundled_folder() / (name + ".toml");
  if (RunFolder::is_run(name)) {
    throw Error("{0}: is a run; add --resume to go on with it, or name {0}/experiment.toml", name);
  }
  if (fs::exists(name)) return name;
  if (fs::path(name).has_extension() || fs::path(name).has_parent_path()) {
    throw Error("{}: no such experiment file", name);
  }
  throw Error("unknown experiment {}; did you mean {}? Bundled: {}", name, nearest(name, names),
              fmt::join(names, ", "));
}

fs::path numbered(const fs::path& first, int number) {
  return number == 1 ? first : fs::path(fmt::format("{}-{}", first.string(), number));
}

// Making the folder claims it, so processes that start together each get their own.
fs::path claim_next_free(const fs::path& first) {
  make_folders(first.parent_path());
  for (int number = 1;; ++number) {
    const fs::path path = numbered(first, number);
    if (::mkdir(path.c_str(), 0777) == 0) return path;
    if (errno != EEXIST) throw_system_error(path, "create the folder");
  }
}

fs::path last_used(const fs::path& first) {
  int number = 1;
  while (fs::exists(numbered(first, number + 1))) ++number;
  return numbered(first, number);
}

// A bundled experiment's values are ours, and yield to the data.
GivenByUser keys_by_user(const std::string& name, const std::vector<std::string>& overrides) {
  const bool is_bundled = std::ranges::count(bundled_experiments(), name) > 0;
  GivenByUser given{is_bundled ? std::set<std::string>{} : keys_in_file(name)};
  for (const std::string& assignment : overrides) given.keys.insert(key_of(assignment));
  return given;
}

GivenByUser given_by_user(const std::string& name, const std::vector<std::string>& overrides,
                          const Experiment& experiment) {
  const bool is_bundled = std::ranges::count(bundled_experiments(), name) > 0;
  GivenByUser given = keys_by_user(name, overrides);
  given.layers = experiment.circuit.layers !=
                 (is_bundled ? load_experiment(name, {}) : Experiment{}).circuit.layers;
  return given;
}

Experiment with_data_found(Experiment experiment, const std::string& name,
                           const std::vector<std::string>& overrides) {
  if (!experiment.has_labels()) throw Error("data.input has no labels to learn from; use --data");
  if (experiment.data_kind == DataKind::kStimuli && experiment.data.path.empty()) {
    throw Error("data.kind is stimuli, so data.path or --data must name their file");
  }
  if (experiment.data_kind != DataKind::kShapes)
    experiment.data.path = locate_data(experiment.data);
  if (experiment.data.are_sequences ||
      (experiment.data_kind == DataKind::kImages && is_own_data(experiment.data))) {
    fit_experiment(experiment, given_by_user(name, overrides, experiment));
  } else {
    experiment.data.record = nullptr;
  }
  return experiment;
}

bool is_working_folder(const fs::path& path) {
  std::error_code absent;
  return fs::equivalent(path, ".", absent);
}

// Whether an export is still as Neuristor wrote it is not always known, so these are never deleted.
void warn_of_old_exports(const fs::path& run) {
  std::vector<std::string> kept;
  for (const auto& [format, name] : kExportNames) {
    if (fs::exists(run / name)) kept.emplace_back(name);
  }
  if (kept.empty()) return;
  warn("{}: kept {}, which may be from the run that was replaced; export again with --force",
       run.string(), short_list(kept));
}

}  // namespace

std::vector<std::string> bundled_experiments() {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(bundled_folder(), absent)) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

Experiment load_experiment(const std::string& name, const std::vector<std::string>& overrides) {
  Experiment experiment = read_experiment(find_experiment(name));
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  choose_sequence_defaults(experiment, keys_by_user(name, overrides));
  check_experiment(experiment);
  if (const std::string obstacle = obstacles_of(experiment).learning; !obstacle.empty()) {
    throw Error("{}: {}; name its run instead", name, obstacle);
  }
  return experiment;
}

std::vector<std::string> users_settings(const std::string& name,
                                        std::vector<std::string> overrides) {
  if (std::ranges::count(bundled_experiments(), name) > 0 || RunFolder::is_run(name)) {
    return overrides;
  }
  const std::set<std::string> written = keys_in_file(name);
  for (const Entry& change : changes_from({}, read_experiment(name))) {
    if (written.contains(key_of(change.key))) overrides.push_back(change.key);
  }
  return overrides;
}

Experiment resolve_experiment(const std::string& name, const std::vector<std::string>& overrides) {
  return with_data_found(load_experiment(name, overrides), name, overrides);
}

PlannedRun::PlannedRun(const RunRequest& request) : path_(request.out) {
  const bool names_run =
      request.resume && request.out.empty() && RunFolder::is_run(request.experiment);
  const fs::path file = names_run ? fs::path(request.experiment) / "experiment.toml"
                                  : find_experiment(request.experiment);
  origin_ = {.name = file.stem(), .overrides = request.overrides};
  experiment_ = read_experiment(file);

  if (names_run) path_ = request.experiment;
  choose_path(request);
  if (request.resume && RunFolder::is_run(path_)) {
    resume(path_, names_run);
    return;
  }
  Experiment asked = load_experiment(request.experiment, request.overrides);
  asked.data.record = request.earlier_data;
  // They are stored as resolved, so that a device file need not stay where it was.
  origin_.overrides = assignments_of(changes_from(experiment_, asked));
  experiment_ = with_data_found(asked, request.experiment, request.overrides);
  for (const Entry& chosen : changes_from(asked, experiment_)) {
    origin_.overrides.push_back(chosen.assignment());
    if (chosen.key != "data.path") origin_.chosen_keys.push_back(chosen.key);
  }
  claim_path(request.force);
}

PlannedRun::PlannedRun(const RunRequest& request, Experiment experiment)
    : origin_{fs::path(request.experiment).stem(), request.overrides},
      experiment_(std::move(experiment)),
      path_(request.out) {
  choose_path(request);
  claim_path(request.force);
}

// A replacement that failed before its first checkpoint has nothing to go on from.
PlannedRun::~PlannedRun() {
  if (!replaced_ || has_planned_replacement(path_)) return;
  const fs::path inside = replacement_folder(path_);
  std::error_code unknown;
  if (!fs::exists(inside / run_file::kCheckpoint, unknown) &&
      !fs::exists(inside / run_file::kLearning, unknown)) {
    discard_replacement(path_);
  }
}

void PlannedRun::choose_path(const RunRequest& request) {
  if (!path_.empty()) return;
  const fs::path usual = fs::path("runs") / origin_.name;
  path_ = request.resume ? last_used(usual) : usual;
  takes_next_free_path_ = !request.resume && !request.force;
}

// A folder that holds other things is more likely a slip than a wish, unless the user works in it.
void PlannedRun::claim_path(bool force) {
  if (takes_next_free_path_ || RunFolder::is_free(path_)) return;
  if (!RunFolder::is_run(path_)) {
    if (is_working_folder(path_)) return;
    throw Error("{}: exists, and is neither a run nor an empty folder", path_.string());
  }
  if (!force) {
    throw Error("{}: already holds a run; add {}--force to replace it", path_.string(),
                obstacles_of(experiment_).learning.empty() ? "--resume to go on with it, or " : "");
  }
  RunFolder old = RunFolder::open(path_);
  old.lock();
  old.check_room_for(experiment_);
  replaced_ = std::move(old);
}

// The overrides that the run began with need not be repeated. The data may have moved.
void PlannedRun::resume(const fs::path& path, bool names_run) {
  folder_ = RunFolder::open(path);
  folder_->lock();
  if (const fs::path inside = replacement_folder(path); RunFolder::is_run(inside)) {
    replaced_ = std::exchange(folder_, RunFolder::open(inside));
    folder_->lock();
    if (names_run) experiment_ = folder_->experiment();
  }
  const Experiment& stored = folder_->experiment();
  if (const std::string obstacle = obstacles_of(stored).learning; !obstacle.empty()) {
    throw Error("{}: {}", path.string(), obstacle);
  }
  const std::vector<std::string>& first_overrides = folder_->origin().overrides;
  for (const std::string& assignment : first_overrides) apply_override(experiment_, assignment);
  experiment_.data.path = stored.data.path;
  for (const std::string& assignment : origin_.overrides) apply_override(experiment_, assignment);
  const std::string data_path = experiment_.data.path;
  // What was asked for then may have been settled to another form, as a column's number to its
  // name.
  std::set<std::string> may_differ{"data.path"};
  for (const Entry& change : changes_from(stored, experiment_)) {
    if (std::ranges::count(first_overrides, change.assignment()) > 0) may_differ.insert(change.key);
  }
  for (const Entry& change : changes_from(experiment_, stored)) {
    if (may_differ.contains(change.key)) continue;
    throw Error("{}: began with {:.200}, and can only be resumed with the same", path.string(),
                change.assignment());
  }
  experiment_ = stored;
  experiment_.data.path = data_path;
  check_experiment(experiment_);
  for (const std::string& text : folder_->origin().warnings) WarningLog::add(text);
}

RunFolder& PlannedRun::start() {
  if (folder_) return *folder_;
  if (takes_next_free_path_) path_ = claim_next_free(path_);
  if (replaced_) discard_replacement(path_);
  origin_.warnings = WarningLog::so_far();
  folder_ = RunFolder::create(replaced_ ? replacement_folder(path_) : path_, origin_, experiment_);
  return *folder_;
}

const RunFolder& PlannedRun::start(const Context& context) {
  const RunFolder& folder = start();
  context.note(fmt::format("writing to {}", path_.string()));
  return folder;
}

void PlannedRun::finish() {
  if (!replaced_) return;
  start().replace(std::move(*replaced_));
  replaced_.reset();
  warn_of_old_exports(path_);
}

}  // namespace neuristor
