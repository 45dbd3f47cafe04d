#include "neuristor/flow/sweep.h"

#include <algorithm>
#include <map>

#include "neuristor/base/checksum.h"
#include "neuristor/base/error.h"
#include "neuristor/base/statistics.h"
#include "neuristor/flow/evaluation.h"
#include "neuristor/flow/learning.h"
#include "neuristor/flow/provenance.h"
#include "neuristor/flow/run_request.h"
#include "neuristor/flow/spiking_job.h"
#include "neuristor/flow/sweep_grid.h"
#include "neuristor/flow/sweep_journal.h"
#include "neuristor/flow/training.h"
#include "neuristor/network/classify.h"
#include "neuristor/store/experiment_text.h"
#include "neuristor/store/run_tensors.h"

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
  experiment.tiles = {};
  experiment.converters = {};
  experiment.verify = {};
  if (!point.learns()) experiment.fixed = {};  // The box is in its units.
  if (point.train.awareness.uses_tiles()) {
    experiment.tiles = {.g_min_uS = point.tiles.g_min_uS,
                        .g_max_uS = point.tiles.g_max_uS,
                        .mapping = point.tiles.mapping,
                        .device = point.tiles.device};
    experiment.tiles.device.imperfections = {};
  }
  return experiment;
}

// A cell that a spreadsheet would take for a formula gets an apostrophe.
std::string csv_cell(const Json& value) {
  if (value.is_number() || value.is_boolean()) return value.dump();
  std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  if (text.find_first_of("=+-@") == 0) text.insert(0, "'");
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string to_csv(const Json& points) {
  std::string csv;
  for (const Json& point : points) {
    Json row = point["settings"];
    for (const char* key :
         {"level", "seed", "chips", "samples", "accuracy", "accuracy_std", "ci95_low", "ci95_high",
          "interval_over", "non_idealities", "remedies"}) {
      row[key] = point[key];
    }
    std::vector<std::string> names;
    std::vector<std::string> cells;
    for (const auto& [name, value] : row.items()) {
      names.push_back(name);
      cells.push_back(csv_cell(value));
    }
    if (csv.empty()) csv = fmt::format("{}\n", fmt::join(names, ","));
    csv += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return csv;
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
      : request_(request), context_(context) {
    if (request.level == Level::kRtl) {
      throw Error("--level is rtl; sweep at fixed, which gives the same bits");
    }
    if (RunFolder::is_run(request.target)) run_ = RunFolder::open(request.target);
    if (run_) check_not_spiking(run_->experiment());
    if (run_ && run_->experiment().learns_on_tiles() && request.chips > 1) {
      throw Error("{}: is one chip that has learnt; for more, sweep its experiment.toml",
                  request.target);
    }
  }

  Json run() {
    const std::vector<SweepPoint> grid = grid_of(request_.axes);
    for (const SweepPoint& point : grid) static_cast<void>(experiment_at(point));  // Fails early.
    SweepJournal journal = open_journal();
    progress_ = context_.begin("sweep");
    total_ = std::ssize(grid) * request_.chips;
    Json points = Json::array();
    for (const SweepPoint& point : grid) points.push_back(measure(point, journal));
    const fs::path csv = journal.folder() / "points.csv";
    write_file_atomically(csv, to_csv(points));
    return {{"path", csv.string()},
            {"measured", measured_},
            {"resumed", total_ - measured_},
            {"points", points}};
  }

 private:
  [[nodiscard]] Experiment experiment_at(const SweepPoint& point) const {
    std::vector<std::string> overrides = request_.overrides;
    overrides.insert(overrides.end(), point.begin(), point.end());
    if (run_) return experiment_with(*run_, overrides);
    Experiment experiment = resolve_experiment(request_.target, overrides);
    if (!experiment.is_spiking()) return experiment;
    check_spiking_level(experiment, request_.level);
    experiment.data.samples = request_.samples.value_or(experiment.data.samples);
    return experiment;
  }

  // A measurement is filed under all its settings, so the folder needs only the same weights.
  [[nodiscard]] SweepJournal open_journal() const {
    const std::string identity = run_ ? weights_checksum(run_->load_weights()) : "trained here";
    const std::string request =
        fmt::format("{} {} {} {}", identity, fmt::join(request_.overrides, " "),
                    fmt::join(request_.axes, " "), name_of(request_.level));
    const fs::path usual =
        run_ ? run_->path() / ("sweep-" + digest(request))
             : fs::path("runs") / fmt::format("{}-sweep-{}",
                                              fs::path(request_.target).stem().string(),
                                              digest(request));
    return {request_.out.empty() ? usual : request_.out, identity};
  }

  const RunFolder& trained_run(const Experiment& point, const fs::path& folder) {
    if (run_) return *run_;
    const Experiment experiment = as_trained(point);
    const std::string name = "run-" + digest(to_toml(experiment));
    if (const auto found = trained_.find(name); found != trained_.end()) return found->second;
    const TrainingSplit images = load_training_split(experiment);
    const fs::path path = folder / name;
    const RunFolder run = RunFolder::is_run(path) ? RunFolder::open(path)
                                                  : RunFolder::create(path, {name, {}}, experiment);
    if (!experiment.has_threshold_neurons()) static_cast<void>(train(run, images, context_));
    if (experiment.learns()) {
      const Json learning = learn(run, images, {}, context_);
      run.save_results(learning);
      if (learning.contains("first_mismatch"))
        throw Error("{}: lockstep found a mismatch; see its results.json", path.string());
    }
    return trained_.emplace(name, RunFolder::open(path)).first->second;
  }

  // A point's test samples, and how to find the accuracy of one chip on them.
  struct Trial {
    int samples;
    std::uint32_t checksum;
    std::function<double(const Experiment& chip)> accuracy;
  };

  Trial trial_at(const Experiment& point, const fs::path& folder) {
    if (point.is_spiking()) {
      const SpikingJob job(point, quiet_);
      return {job.task().test.size, job.task().test_checksum, [this](const Experiment& chip) {
                return SpikingJob(chip, quiet_).accuracy_at(request_.level);
              }};
    }
    const ImageSet images = load_test_images(point, request_.samples.value_or(point.data.samples));
    return {images.size(), images.checksum(),
            [=, this, calibration = std::optional<ImageSet>()](const Experiment& chip) mutable {
              TrainedRun run(trained_run(chip, folder), chip, quiet_);
              if (request_.level != Level::kFloat) run.share_calibration(calibration);
              return agreement(evaluate(run, request_.level, images).classes, images.labels);
            }};
  }

  Json measure(const SweepPoint& point, SweepJournal& journal) {
    const Experiment first_chip = experiment_at(point);
    const Trial trial = trial_at(first_chip, journal.folder());
    std::vector<double> accuracies;
    for (Experiment experiment = first_chip; std::ssize(accuracies) < request_.chips;
         ++experiment.tiles.chip) {
      const std::string settings = to_toml(changes_from({}, experiment));
      const std::string name =
          fmt::format("{} level, {} images, checksum {}\n{}", name_of(request_.level),
                      trial.samples, trial.checksum, settings);
      if (!journal.find(name)) {
        journal.add(name, trial.accuracy(experiment));
        progress_(++measured_, total_ - resumed_);
      } else {
        ++resumed_;
      }
      accuracies.push_back(*journal.find(name));
    }
    journal.save();

    const bool has_many = accuracies.size() > 1;
    const Estimate estimate =
        has_many ? estimate_mean(accuracies) : estimate_proportion(accuracies[0], trial.samples);
    Json result{{"settings", settings_of(point)},
                {"level", name_of(request_.level)},
                {"chips", request_.chips},
                {"samples", trial.samples},
                {"accuracy", estimate.mean},
                {"accuracy_std", estimate.deviation},
                {"ci95_low", std::max(estimate.low, 0.0)},
                {"ci95_high", std::min(estimate.high, 1.0)},
                {"interval_over", has_many ? "chips" : "images"},
                {"accuracies", accuracies}};
    result.update(conditions_of(first_chip, request_.level));
    return result;
  }

  const SweepRequest& request_;
  const Context& context_;
  Context quiet_{.threads = context_.threads};
  std::optional<RunFolder> run_;
  std::map<std::string, RunFolder> trained_;
  Progress progress_;
  std::int64_t total_ = 0;
  std::int64_t measured_ = 0;
  std::int64_t resumed_ = 0;
};

}  // namespace

Json sweep_command(const SweepRequest& request, const Context& context) {
  return Sweep(request, context).run();
}

}  // namespace neuristor
