#include "sim/flow/sweep/sweep.h"

#include <algorithm>
#include <map>
#include <set>

#include "model/base/checksum.h"
#include "model/base/error.h"
#include "model/base/statistics.h"
#include "model/base/warning.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/run_tensors.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/run/learner.h"
#include "sim/flow/run/learning.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/run/run_request.h"
#include "sim/flow/run/training.h"
#include "sim/flow/sweep/sweep_grid.h"
#include "sim/flow/sweep/sweep_journal.h"
#include "sim/flow/sweep/sweep_table.h"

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

Json settings_of(const SweepPoint& point) {
  Json settings = Json::object();
  for (const std::string& assignment : point) {
    const std::size_t equals = assignment.find('=');
    const std::string value = assignment.substr(equals + 1);
    settings[assignment.substr(0, equals)] = Json::accept(value) ? Json::parse(value) : Json(value);
  }
  return settings;
}

class Sweep {
 public:
  Sweep(const SweepRequest& request, const Context& context)
      : request_(request),
        communicator_(*context.communicator),
        context_(context.alone()),
        level_(request.level.value_or(Level::kCrossbar)) {
    if (request.level == Level::kRtl) {
      throw Error("--level is rtl; sweep at fixed, which gives the same bits");
    }
    if (RunFolder::is_run(request.target)) run_ = RunFolder::open(request.target);
    if (run_) refuse_if(obstacles_of(run_->experiment()).mapping);
    if (run_ && run_->experiment().learns_on_tiles() && request.chips > 1) {
      throw Error("{}: is one chip that has learnt; for more, sweep its experiment.toml",
                  request.target);
    }
  }

  Json run() {
    const std::vector<SweepPoint> grid = grid_of(request_.axes);
    constexpr std::int64_t kMostMeasurements = 10'000'000;
    if (std::ssize(grid) * request_.chips > kMostMeasurements) {
      throw Error("{} points of {} chips are past the limit of {} in all", grid.size(),
                  request_.chips, kMostMeasurements);
    }
    check_settings(grid);
    SweepJournal journal = open_journal();
    if (communicator_.size() > 1) share_training(grid, journal.folder());
    const Json own = measure_own(grid, journal);
    journal.finish();
    const std::vector<std::string> shares = communicator_.all_gather(own.dump());
    if (!communicator_.is_root()) return {};

    std::vector<Json> by_rank(shares.size());
    std::ranges::transform(shares, by_rank.begin(),
                           [](const std::string& text) { return Json::parse(text); });
    Json points = Json::array();
    int part = 0;
    int measured = 0;
    int at_chance = 0;
    for (const SweepPoint& point : grid) {
      std::vector<double> accuracies;
      int samples = 0;
      double share = 0;
      for (int chip = 0; chip < request_.chips; ++chip, ++part) {
        const Json& measurement =
            by_rank[communicator_.owner_of(part)][part / communicator_.size()];
        accuracies.push_back(measurement["accuracy"]);
        for (const Json& text : measurement["warnings"]) WarningLog::add(text);
        samples = measurement["samples"];
        share = measurement["commonest_share"];
        measured += measurement["is_new"] == true ? 1 : 0;
      }
      points.push_back(summarise(point, accuracies, samples));
      if (share < 1 && !beats_commonest(points.back()["accuracy"], samples, share)) ++at_chance;
    }
    if (at_chance > 0) {
      warn(
          "at {} of {} points, the accuracy is no better than always answering the commonest class",
          at_chance, points.size());
    }
    journal.save_points(points, points_to_csv(points));
    return {{"path", (journal.folder() / SweepJournal::kTableFile).string()},
            {"measured", measured},
            {"resumed", part - measured},
            {"points", points}};
  }

 private:
  [[nodiscard]] Experiment experiment_at(const SweepPoint& point) const {
    std::vector<std::string> overrides = request_.overrides;
    overrides.insert(overrides.end(), point.begin(), point.end());
    if (run_) {
      Experiment experiment = experiment_with(*run_, overrides);
      if (!experiment.has_labels()) throw Error("an accuracy needs labels; name a set with --data");
      return experiment;
    }
    return resolve_experiment(request_.target, overrides);
  }

  [[nodiscard]] Readers readers_for(const Experiment& point, Level level) const {
    return run_ ? readers_at(level) : readers_to_make(point, level);
  }

  // Finds faults before any work, and settles the level. A setting may count at only some points.
  void check_settings(const std::vector<SweepPoint>& grid) {
    std::vector<std::string> unread = request_.overrides;
    unread.insert(unread.end(), request_.axes.begin(), request_.axes.end());
    Experiment last;
    for (const SweepPoint& point : grid) {
      last = experiment_at(point);
      const Obstacles obstacles = obstacles_of(last);
      const bool has_core = obstacles.fixed.empty();
      refuse_if(Backend::at(level_).obstacle(obstacles));
      std::erase_if(unread, [&](const std::string& setting) {
        const auto is_read_at = [&](Level level) {
          return unmet_need(key_of(setting), readers_for(last, level), &last).empty();
        };
        if (!request_.level && has_core && !is_read_at(level_) && is_read_at(Level::kFixed)) {
          level_ = Level::kFixed;
        }
        return is_read_at(level_);
      });
    }
    warn_of_unread(unread, readers_for(last, level_), &last);
  }

  // A measurement is filed under all its settings, so the folder needs only the same weights.
  [[nodiscard]] SweepJournal open_journal() const {
    const std::string identity =
        run_ ? weights_checksum(load_network(*run_, run_->experiment()).weights) : "trained here";
    const std::string request =
        fmt::format("{} {} {} {}", identity, fmt::join(request_.overrides, " "),
                    fmt::join(request_.axes, " "), name_of(level_));
    const fs::path usual =
        run_ ? run_->path() / ("sweep-" + digest(request))
             : fs::path("runs") / fmt::format("{}-sweep-{}",
                                              fs::path(request_.target).stem().string(),
                                              digest(request));
    return {request_.out.empty() ? usual : request_.out, identity, communicator_};
  }

  [[nodiscard]] static bool is_finished(const RunFolder& run) {
    const Json learning = run.load_results();
    return run.has_weights() && (!run.experiment().learns() ||
                                 (!learning.empty() && !learning.contains("first_mismatch")));
  }

  const RunFolder& trained_run(const Experiment& point, const fs::path& folder) {
    if (run_) return *run_;
    const Experiment experiment = as_trained(point);
    const DataRecord* record = experiment.data.record.get();  // A user's file may be edited.
    const std::string name =
        "run-" +
        digest(to_toml(experiment) + (record != nullptr ? std::to_string(record->checksum) : ""));
    if (const auto found = trained_.find(name); found != trained_.end()) return found->second;

    const fs::path path = folder / name;
    if (!RunFolder::is_run(path) || !is_finished(RunFolder::open(path))) {
      const TrainingSplit images = load_training_split(experiment);
      const RunFolder run = RunFolder::is_run(path)
                                ? RunFolder::open(path)
                                : RunFolder::create(path, {name, {}}, experiment);
      if (obstacles_of(experiment).gradient.empty())
        static_cast<void>(train(run, images, context_));
      if (experiment.learns()) run.save_results(learn(run, images, {}, context_));
      if (!is_finished(run))
        throw Error("{}: lockstep found a mismatch; see its results.json", path.string());
    }
    return trained_.emplace(name, RunFolder::open(path)).first->second;
  }

  // Several ranks may need one network, so each is trained first, by one of them.
  void share_training(const std::vector<SweepPoint>& grid, const fs::path& folder) {
    std::set<std::string> networks;
    for (const SweepPoint& point : grid) {
      Experiment chip = experiment_at(point);
      if (run_ || !obstacles_of(chip).mapping.empty()) continue;
      for (int count = chip.learns_on_tiles() ? request_.chips : 1; count > 0;
           --count, ++chip.tiles.chip) {
        const int owner = communicator_.owner_of(static_cast<int>(networks.size()));
        if (networks.insert(to_toml(as_trained(chip))).second && owner == communicator_.rank())
          trained_run(chip, folder);
      }
    }
    communicator_.barrier();
  }

  Trial trial_at(const Experiment& point, const fs::path& folder) {
    const auto trained = [this, folder](const Experiment& chip) -> const RunFolder& {
      return trained_run(chip, folder);
    };
    return learner_for(point.learn).trial({point, level_, request_.samples, trained}, quiet_);
  }

  // A point's other chips would repeat the first one's warnings, with other counts.
  static SweepJournal::Measurement measure(const Trial& trial, const Experiment& chip,
                                           bool is_first) {
    const WarningLog log;
    const double accuracy = trial.accuracy(chip);
    return {accuracy, is_first ? WarningLog::so_far() : std::vector<std::string>{}};
  }

  // The parts are the chips of one point after those of another.
  Json measure_own(const std::vector<SweepPoint>& grid, SweepJournal& journal) {
    const Progress progress = context_.begin("sweep");
    const std::vector<int> parts =
        communicator_.own_parts(static_cast<int>(grid.size()) * request_.chips);
    Json measurements = Json::array();
    std::int64_t resumed = 0;
    int point = -1;

    Trial trial{};
    for (const int part : parts) {
      if (part / request_.chips != point) {
        journal.save();  // Loading, and training, may take long.
        point = part / request_.chips;
        trial = trial_at(experiment_at(grid[point]), journal.folder());
      }
      Experiment chip = trial.first_chip;
      chip.tiles.chip += part % request_.chips;
      const std::string name =
          fmt::format("{} level, {} images, checksum {}\n{}", name_of(level_), trial.samples,
                      trial.checksum, to_toml(changes_from({}, chip)));
      const bool is_new = journal.find(name) == nullptr;
      if (is_new) journal.add(name, measure(trial, chip, part % request_.chips == 0));
      measurements.push_back({{"accuracy", journal.find(name)->accuracy},
                              {"warnings", journal.find(name)->warnings},
                              {"samples", trial.samples},
                              {"commonest_share", trial.commonest_share},
                              {"is_new", is_new}});
      resumed += is_new ? 0 : 1;
      if (is_new) progress(std::ssize(measurements) - resumed, std::ssize(parts) - resumed);
    }
    return measurements;
  }

  [[nodiscard]] Json summarise(const SweepPoint& point, const std::vector<double>& accuracies,
                               int samples) const {
    const bool has_many = accuracies.size() > 1;
    const Estimate estimate =
        has_many ? estimate_mean(accuracies) : estimate_proportion(accuracies[0], samples);
    Json result{{"settings", settings_of(point)},
                {"level", name_of(level_)},
                {"chips", request_.chips},
                {"samples", samples},
                {"accuracy", estimate.mean},
                {"accuracy_std", estimate.deviation},
                {"ci95_low", std::max(estimate.low, 0.0)},
                {"ci95_high", std::min(estimate.high, 1.0)},
                {"interval_over", has_many ? "chips" : "images"},
                {"accuracies", accuracies}};
    result.update(conditions_of(experiment_at(point), level_));
    return result;
  }

  const SweepRequest& request_;
  const Communicator& communicator_;
  Context context_;
  Level level_;
  Context quiet_{.threads = context_.threads};
  std::optional<RunFolder> run_;
  std::map<std::string, RunFolder> trained_;
};

}  // namespace

Json sweep_command(const SweepRequest& request, const Context& context) {
  return Sweep(request, context).run();
}

}  // namespace neuristor
