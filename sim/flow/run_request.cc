#include "neuristor/flow/run_request.h"

#include <algorithm>
#include <utility>

#include "neuristor/base/bundled.h"
#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/data/own_data.h"
#include "neuristor/store/experiment_text.h"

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

fs::path first_unused(const fs::path& first) {
  int number = 1;
  while (fs::exists(numbered(first, number))) ++number;
  return numbered(first, number);
}

fs::path last_used(const fs::path& first) {
  int number = 1;
  while (fs::exists(numbered(first, number + 1))) ++number;
  return numbered(first, number);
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
  if (experiment.is_graph())
    throw Error("{}: is that of an imported graph; name its run instead", name);
  check_experiment(experiment);
  return experiment;
}

Experiment resolve_experiment(const std::string& name, const std::vector<std::string>& overrides) {
  Experiment experiment = load_experiment(name, overrides);
  if (!experiment.has_labels()) throw Error("data.input has no labels to learn from; use --data");
  if (experiment.data_kind == DataKind::kStimuli && experiment.data.path.empty()) {
    throw Error("data.kind is stimuli, so data.path or --data must name their file");
  }
  if (experiment.data_kind != DataKind::kShapes)
    experiment.data.path = locate_data(experiment.data);
  if (experiment.data_kind != DataKind::kImages || !is_own_data(experiment.data)) return experiment;

  const DataSize size = fit_to_own_data(experiment.data);
  std::vector<int>& layers = experiment.circuit.layers;
  const bool is_bundled = std::ranges::count(bundled_experiments(), name) > 0;
  if (layers == (is_bundled ? load_experiment(name, {}) : Experiment{}).circuit.layers &&
      !experiment.is_spiking()) {
    if (size.inputs > kMostLayerSize) {
      throw Error("{}: has {} inputs; the limit is {}", experiment.data.path, size.inputs,
                  kMostLayerSize);
    }
    layers.front() = size.inputs;
    layers.back() = std::max(size.classes, 2);
    check_experiment(experiment);
  }
  return experiment;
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
    resume(path_);
    return;
  }
  experiment_ = resolve_experiment(request.experiment, request.overrides);
  // They are stored as resolved, so that a device file need not stay where it was.
  origin_.overrides = assignments_of(changes_from(read_experiment(file), experiment_));
  claim_path(request.force);
}

PlannedRun::PlannedRun(const RunRequest& request, Experiment experiment)
    : origin_{fs::path(request.experiment).stem(), request.overrides},
      experiment_(std::move(experiment)),
      path_(request.out) {
  choose_path(request);
  claim_path(request.force);
}

void PlannedRun::choose_path(const RunRequest& request) {
  if (!path_.empty()) return;
  const fs::path usual = fs::path("runs") / origin_.name;
  if (request.resume) {
    path_ = last_used(usual);
  } else {
    path_ = request.force ? usual : first_unused(usual);
  }
}

void PlannedRun::claim_path(bool force) {
  if (RunFolder::is_free(path_)) return;
  if (!RunFolder::is_run(path_)) {
    throw Error("{}: exists, and is neither a run nor an empty folder", path_.string());
  }
  if (!force) {
    throw Error("{}: already holds a run; add {}--force to replace it", path_.string(),
                experiment_.is_graph() ? "" : "--resume to go on with it, or ");
  }
  replaced_ = RunFolder::open(path_);
  replaced_->lock();
  path_ = first_unused(fs::canonical(path_));
}

// The overrides that the run began with need not be repeated. The data may have moved.
void PlannedRun::resume(const fs::path& path) {
  folder_ = RunFolder::open(path);
  folder_->lock();
  const Experiment& stored = folder_->experiment();
  if (stored.is_graph())
    throw Error("{}: is an imported graph, which is not trained here", path.string());
  for (const std::string& assignment : folder_->origin().overrides) {
    apply_override(experiment_, assignment);
  }
  experiment_.data.path = stored.data.path;
  for (const std::string& assignment : origin_.overrides) apply_override(experiment_, assignment);
  for (const Entry& change : changes_from(experiment_, stored)) {
    if (change.key == "data.path") continue;
    throw Error("{}: began with {}, and can only be resumed with the same", path.string(),
                change.assignment());
  }
  check_experiment(experiment_);
}

RunFolder& PlannedRun::start() {
  if (!folder_) folder_ = RunFolder::create(path_, origin_, experiment_);
  return *folder_;
}

void PlannedRun::finish() {
  if (replaced_) start().replace(std::move(*replaced_));
  replaced_.reset();
}

}  // namespace neuristor
