#include "sim/flow/sweep/sweep_networks.h"

#include <fmt/ranges.h>

#include <set>

#include "model/base/checksum.h"
#include "model/base/error.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/run_tensors.h"
#include "sim/flow/run/learning.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/run/run_request.h"
#include "sim/flow/run/training.h"

namespace neuristor {
namespace {

std::string digest(std::string_view text) {
  return fmt::format("{:08x}", checksum(std::as_bytes(std::span(text))));
}

// The experiment with every setting that training does not use at its default. Points that agree in
// this share their weights.
Experiment as_trained(const Experiment& point) {
  if (point.learns_on_tiles()) return point;
  Experiment experiment = point;
  const AwarenessSettings& aware = point.train.awareness;
  experiment.tiles = {};
  experiment.verify = {};
  if (!point.learns()) experiment.core = {};
  if (aware.uses_tiles()) {
    experiment.tiles = {.g_min_uS = point.tiles.g_min_uS,
                        .g_max_uS = point.tiles.g_max_uS,
                        .mapping = point.tiles.mapping,
                        .device = point.tiles.device};
    experiment.tiles.device.imperfections = {};
  }
  if (const Imperfections& faults = point.tiles.device.imperfections;
      aware.devices && !faults.relaxation.empty()) {
    experiment.tiles.device.imperfections = {.age_s = faults.age_s,
                                             .relaxation = faults.relaxation};
    experiment.tiles.programming.compensate_drift = point.tiles.programming.compensate_drift;
  }
  if (!aware.devices && !point.learns()) experiment.circuit.neuron.variation = 0;
  if (aware.converters) {
    experiment.tiles.size.rows = point.tiles.size.rows;
  } else {
    experiment.converters = {};
    if (!point.learns()) experiment.fixed = {};  // The box is in its units.
  }
  return experiment;
}

bool is_finished(const RunFolder& run) {
  const Json learning = run.load_results();
  return run.has_weights() && (!run.experiment().learns() ||
                               (!learning.empty() && !learning.contains("first_mismatch")));
}

}  // namespace

SweepNetworks::SweepNetworks(std::string target, std::vector<std::string> overrides,
                             const Context& context)
    : target_(std::move(target)), overrides_(std::move(overrides)), context_(context) {
  if (!RunFolder::is_run(target_)) return;
  run_ = RunFolder::open(target_);
  refuse_if(obstacles_of(run_->experiment()).mapping);
}

Experiment SweepNetworks::experiment_at(const SweepPoint& point) const {
  std::vector<std::string> overrides = overrides_;
  overrides.insert(overrides.end(), point.begin(), point.end());
  if (!run_) return resolve_experiment(target_, overrides);
  Experiment experiment = experiment_with(*run_, overrides);
  if (!experiment.has_labels()) throw Error("an accuracy needs labels; name a set with --data");
  return experiment;
}

Readers SweepNetworks::readers_for(const Experiment& point, Level level) const {
  return run_ ? readers_at(level) : readers_to_make(point, level);
}

// A measurement is filed under all its settings, so the folder needs only the same weights.
SweepJournal SweepNetworks::open_journal(std::string_view command, std::string_view request,
                                         const fs::path& out) {
  const std::string identity =
      run_ ? weights_checksum(load_network(*run_, run_->experiment()).weights) : "trained here";
  const std::string name =
      fmt::format("{}-{}", command,
                  digest(fmt::format("{} {} {}", identity, fmt::join(overrides_, " "), request)));
  const fs::path usual = run_ ? run_->path() / name
                              : fs::path("runs") / (fs::path(target_).stem().string() + "-" + name);
  folder_ = out.empty() ? usual : out;
  return {folder_, identity, *context_.communicator};
}

std::string SweepNetworks::network_name(const Experiment& point) {
  const DataRecord* record = point.data.record.get();  // A user's file may be edited.
  return "run-" + digest(to_toml(as_trained(point)) +
                         (record != nullptr ? std::to_string(record->checksum) : ""));
}

const RunFolder& SweepNetworks::trained_run(const Experiment& point) {
  if (run_) return *run_;
  const std::string name = network_name(point);
  if (const auto found = trained_.find(name); found != trained_.end()) return found->second;

  const fs::path path = folder_ / name;
  if (!RunFolder::is_run(path) || !is_finished(RunFolder::open(path))) {
    const Experiment experiment = as_trained(point);
    const TrainingSplit images = load_training_split(experiment);
    const RunFolder run = RunFolder::is_run(path) ? RunFolder::open(path)
                                                  : RunFolder::create(path, {name, {}}, experiment);
    if (obstacles_of(experiment).gradient.empty())
      static_cast<void>(train(run, images, context_.alone()));
    if (experiment.learns()) run.save_results(learn(run, images, {}, context_.alone()));
    if (!is_finished(run))
      throw Error("{}: lockstep found a mismatch; see its results.json", path.string());
  }
  return trained_.emplace(name, RunFolder::open(path)).first->second;
}

void SweepNetworks::share_training(const std::vector<SweepPoint>& points, int chips) {
  const Communicator& communicator = *context_.communicator;
  if (run_ || communicator.size() == 1) return;
  std::set<std::string> networks;
  for (const SweepPoint& point : points) {
    Experiment chip = experiment_at(point);
    if (!obstacles_of(chip).mapping.empty()) continue;
    for (int count = chip.learns_on_tiles() ? chips : 1; count > 0; --count, ++chip.tiles.chip) {
      const int owner = communicator.owner_of(static_cast<int>(networks.size()));
      if (networks.insert(network_name(chip)).second && owner == communicator.rank())
        trained_run(chip);
    }
  }
  communicator.barrier();
}

}  // namespace neuristor
