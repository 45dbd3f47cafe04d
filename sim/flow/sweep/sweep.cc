#include "sim/flow/sweep/sweep.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "model/base/error.h"
#include "model/base/statistics.h"
#include "model/base/warning.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/run/learner.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/sweep/point_figures.h"
#include "sim/flow/sweep/sweep_table.h"

namespace neuristor {
namespace {

class Sweep {
 public:
  Sweep(const SweepRequest& request, const Context& context)
      : request_(request),
        communicator_(*context.communicator),
        context_(context.alone()),
        level_(request.level.value_or(Level::kCrossbar)),
        networks_(request.target, request.overrides, context) {
    if (request.level == Level::kRtl) {
      throw Error("--level is rtl; sweep at fixed, which gives the same bits");
    }
    if (networks_.run() && networks_.run()->experiment().learns_on_tiles() && request.chips > 1) {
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
    SweepJournal journal = networks_.open_journal(
        "sweep", fmt::format("{} {}", fmt::join(request_.axes, " "), name_of(level_)),
        request_.out);
    networks_.share_training(grid, request_.chips);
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
      Json figures;
      for (int chip = 0; chip < request_.chips; ++chip, ++part) {
        const Json& measurement =
            by_rank[communicator_.owner_of(part)][part / communicator_.size()];
        accuracies.push_back(measurement["accuracy"]);
        for (const Json& text : measurement["warnings"]) WarningLog::add(text);
        samples = measurement["samples"];
        if (chip == 0) figures = measurement["figures"];
        share = measurement["commonest_share"];
        measured += measurement["is_new"] == true ? 1 : 0;
      }
      points.push_back(summarise(point, accuracies, samples));
      points.back().update(figures);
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
  // Finds faults before any work, and settles the level. A setting may count at only some points.
  void check_settings(const std::vector<SweepPoint>& grid) {
    std::vector<std::string> unread = request_.overrides;
    unread.insert(unread.end(), request_.axes.begin(), request_.axes.end());
    Experiment last;
    for (const SweepPoint& point : grid) {
      last = networks_.experiment_at(point);
      const Obstacles obstacles = obstacles_of(last);
      const bool has_core = obstacles.fixed.empty();
      refuse_if(Backend::at(level_).obstacle(obstacles));
      std::erase_if(unread, [&](const std::string& setting) {
        const auto is_read_at = [&](Level level) {
          return unmet_need(key_of(setting), networks_.readers_for(last, level), &last).empty();
        };
        if (!request_.level && has_core && !is_read_at(level_) && is_read_at(Level::kFixed)) {
          level_ = Level::kFixed;
        }
        return is_read_at(level_);
      });
    }
    warn_of_unread(unread, networks_.readers_for(last, level_) | kQuickCostReaders, &last);
    if (!has_built_in_cells(last, technology_of(last)))
      warn(
          "the cost columns are for the built-in cells, so your library (cost.liberty) was not "
          "used");
  }

  Trial trial_at(const Experiment& point) {
    const auto trained = [this](const Experiment& chip) -> const RunFolder& {
      return networks_.trained_run(chip);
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
        trial = trial_at(networks_.experiment_at(grid[point]));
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
      if (part % request_.chips == 0) {
        measurements.back()["figures"] =
            point_figures(networks_, journal, {chip, level_, request_.samples.value_or(0)});
      }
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
    result.update(conditions_of(networks_.experiment_at(point), level_));
    return result;
  }

  const SweepRequest& request_;
  const Communicator& communicator_;
  Context context_;
  Level level_;
  Context quiet_{.threads = context_.threads};
  SweepNetworks networks_;
};

}  // namespace

Json sweep_command(const SweepRequest& request, const Context& context) {
  return Sweep(request, context).run();
}

}  // namespace neuristor
