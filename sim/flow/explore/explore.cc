#include "sim/flow/explore/explore.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "model/base/error.h"
#include "model/base/sorting.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/explore/local_search.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/cost_command.h"
#include "sim/flow/sweep/sweep_table.h"

namespace neuristor {
namespace {

constexpr const char* kChosenFile = "chosen.toml";

// Finds faults before any work.
void check_request(const ExploreRequest& request, const SweepNetworks& networks,
                   const std::vector<SweepPoint>& grid) {
  Experiment last;
  for (const SweepPoint& point : grid) {
    last = networks.experiment_at(point);
    refuse_if(obstacles_of(last).rtl);
    refuse_if(obstacles_of(last).learning);
    if (last.train.validation_fraction == 0)
      throw Error(
          "designs are compared on validation samples, so train.validation_fraction must be above "
          "0");
  }
  if (!pdk_of(last).is_built_in)
    warn(
        "designs are compared in the built-in cells; your library is used only for the chosen one");
  std::vector<std::string> given = request.overrides;
  given.insert(given.end(), request.axes.begin(), request.axes.end());
  warn_of_unread(given, networks.readers_for(last, Level::kFixed) | kQuickCostReaders, &last);
}

// A search of its own runs into limits all the time, so only the points that were asked for warn.
std::vector<TriedDesign> comparable(const std::vector<TriedDesign>& tried, bool were_asked_for) {
  const auto is_refused = [](const TriedDesign& design) { return !design.refusal().empty(); };
  std::vector<TriedDesign> designs = tried;
  const std::size_t refused = std::erase_if(designs, is_refused);
  if (designs.empty())
    throw Error("no design could be measured: {}",
                tried.empty() ? "none is valid" : tried.front().refusal());
  if (refused > 0 && were_asked_for) {
    const TriedDesign& first = *std::ranges::find_if(tried, is_refused);
    warn("{} left out, such as {}: {}", counted(refused, "point"), fmt::join(first.point, " "),
         first.refusal());
  }
  return designs;
}

// Each has every setting that any of them changed.
Json points_of(const std::vector<TriedDesign>& designs, const Budget& budget) {
  std::set<std::string> keys;
  for (const TriedDesign& design : designs) {
    for (const std::string& assignment : design.point) keys.insert(key_of(assignment));
  }
  Json points = Json::array();
  for (const TriedDesign& design : designs) {
    std::vector<Entry> entries = entries_of(design.experiment);
    std::erase_if(entries,
                  [&](const Entry& entry) { return !keys.contains(lower_case(entry.key)); });
    Json& point = points.emplace_back(Json{{"settings", settings_of(assignments_of(entries))}});
    point.update(design.figures);
    point["meets_budget"] = budget.is_met_by(point);
    point["is_on_front"] = std::ranges::none_of(
        designs, [&](const TriedDesign& other) { return beats(other.figures, design.figures); });
    point["is_chosen"] = false;
  }
  return points;
}

// The only use of the test samples, and of synthesis.
Json confirm(const TriedDesign& design, SweepNetworks& networks, const Budget& budget,
             const Context& context) {
  const Experiment& experiment = design.experiment;
  TrainedRun run(networks.trained_run(experiment), experiment, context);
  const Dataset tests = load_test_samples(experiment, experiment.data.samples);
  Json result{{"test_accuracy",
               checked_accuracy(Level::kFixed, evaluate(run, Level::kFixed, tests).classes, tests)},
              {"test_samples", tests.size()}};
  if (result["test_accuracy"] < budget.accuracy()) {
    warn(
        "the chosen design meets the budget's accuracy on the validation samples, but has {:.2f}% "
        "on the test samples; ask for more, or raise train.validation_fraction",
        100 * result["test_accuracy"].get<double>());
  }
  if (experiment.cost.gate_cycles == 0) return result;
  const Json full = cost_of(run)["digital"];
  for (const char* key : kCostKeys) result["full"][key] = full[key];
  result["full"]["meets_clock"] = full["core"]["meets_clock"];
  if (const std::string key = budget.excess_in(full); !key.empty()) {
    warn(
        "by the full estimate, the chosen design's {} is {:.4g}, which is over the budget; try a "
        "little less",
        key, full[key].get<double>());
  }
  return result;
}

}  // namespace

Json explore_command(const ExploreRequest& request, const Context& context) {
  const Budget budget(request.budget);
  if (budget.is_empty() && request.axes.empty())
    throw Error("give a budget, such as --budget energy_uJ=0.2,accuracy=0.88, or axes with --over");
  SweepNetworks networks(request.target, request.overrides, context);
  const std::vector<SweepPoint> grid = grid_of(request.axes);
  check_request(request, networks, grid);
  SweepJournal journal =
      networks.open_journal("explore", fmt::to_string(fmt::join(request.axes, " ")), request.out);
  DesignSpace space(networks, journal, context, request.samples.value_or(0));
  if (request.axes.empty()) {
    search_locally(space, networks, budget, request.overrides, context);
  } else {
    space.measure(grid);
  }
  journal.finish();
  if (!context.communicator->is_root()) return {};

  const std::vector<TriedDesign> designs = comparable(space.designs(), !request.axes.empty());
  Json points = points_of(designs, budget);
  Json result{{"path", (journal.folder() / SweepJournal::kTableFile).string()},
              {"level", "fixed"},
              {"budget", budget.to_json()},
              {"chosen", nullptr}};
  const auto best = std::ranges::min_element(points, {}, [&](const Json& point) {
    return std::tuple(point["meets_budget"] == false, budget.is_narrow(point),
                      budget.objective(point));
  });
  const fs::path file = journal.folder() / kChosenFile;
  if ((*best)["meets_budget"] == true) {
    const TriedDesign& design = designs[best - points.begin()];
    (*best)["is_chosen"] = true;
    write_file_atomically(
        file, "# The design that `neuristor explore` chose. It is written anew each time.\n" +
                  to_toml(changes_from({}, design.experiment)));
    result["chosen"] = *best;
    result["chosen"]["experiment"] = file.string();
    result["chosen"].update(confirm(design, networks, budget, context.alone()));
  } else {
    fs::remove(file);  // It was chosen under another budget.
    result["failure"] =
        fmt::format("none of {} meets the budget; the front shows what is within reach",
                    counted(points.size(), "design"));
  }
  journal.save_points(points, points_to_csv(points));
  Json::array_t front;
  std::ranges::copy_if(points, std::back_inserter(front),
                       [](const Json& point) { return point["is_on_front"] == true; });
  sort_by(front, [](const Json& point) { return point["energy_uJ"].get<double>(); });
  result["front"] = front;
  result["points"] = points;
  return result;
}

}  // namespace neuristor
