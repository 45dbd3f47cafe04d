#include "sim/report/report_command.h"

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/class_names.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/run_files.h"
#include "model/store/run_tensors.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/eval/levels.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/sweep/sweep_journal.h"
#include "sim/report/activity_section.h"
#include "sim/report/packed_array.h"
#include "sim/report/page.h"
#include "sim/report/sequence_section.h"
#include "sim/report/stored_sections.h"

namespace neuristor {
namespace {

// The usual name may be taken by a page of the user's.
fs::path page_path(const fs::path& folder) {
  const fs::path usual = folder / run_file::kReport;
  return !fs::exists(usual) || run_file::is_report(usual) ? usual
                                                          : folder / "neuristor-report.html";
}

std::string page_of(Json data) {
  return page_with(std::move(data), {"answers.js", "learning.js", "activity.js", "sequences.js",
                                     "tiles.js", "front.js", "page.js"});
}

Json data_of(const fs::path& folder) {
  return {{"name", fs::canonical(folder).filename().string()}, {"notes", Json::array()}};
}

// Otherwise the report has only what the run stored, and a new test.
bool can_be_mapped(const Experiment& experiment) {
  return obstacles_of(experiment).mapping.empty();
}

struct ReportPlan {
  Experiment experiment;
  Json results;
  bool measures = false;
  std::optional<int> samples{};
};

// A run whose data has gone can still show what it stored.
void add_network(const RunFolder& folder, ReportPlan& plan, Json& data, const Context& context) {
  const Experiment& experiment = plan.experiment;
  TrainedRun run(folder, experiment, context);
  data["sweeps"] = sweeps_section(folder.path(), weights_checksum(run.weights()));
  std::optional<Dataset> samples;
  try {
    const int usual = experiment.has_input() ? experiment.data.samples : experiment.verify.samples;
    samples = test_samples_or_random(
        experiment, plan.measures ? plan.samples.value_or(usual) : kShownSequences);
  } catch (const Error& absent) {
    if (plan.measures && plan.results.contains("confusion")) throw;
    warn("only what the run stored is shown: {}", absent.what());
  }
  if (samples && plan.measures) {
    for (const char* stale : {"accuracy", "tested_on", "signals", "verify", "cost"})
      plan.results.erase(stale);
    plan.results.update(conditions_of_all_levels(experiment, runs_at(Level::kFixed, run.graph())));
    plan.results.update(measure_levels(run, *samples));
  }
  if (samples) data["sequences"] = sequence_section(run, *samples);
  if (samples) data["activity"] = activity_section(run, *samples, plan.results.contains("verify"));
  if (const std::optional<MappedNetwork> chip =
          samples ? run.chip() : folder.load_tiles(experiment, run.weights())) {
    data["tiles"] = tiles_section(*chip, folder.load_cell_pulses());
  }
  data["fits_core"] = runs_at(Level::kRtl, run.graph());
  if (experiment.has_input()) return;
  data["notes"].push_back(
      "This graph has no data, so it was given random spikes. Add --data or --input.");
}

std::string run_page(const RunFolder& folder, ReportPlan plan, const Context& context) {
  Json data = data_of(folder.path());
  const bool has_failed = plan.results.value("learn", plan.results).contains("first_mismatch");
  if (!can_be_mapped(plan.experiment)) {
    if (plan.results.empty()) throw Error("{}: learning has not finished", folder.path().string());
    data["probes"] = probes_section(folder);
    data["picture"] = base64(folder.load_picture());
  } else if (!has_failed) {
    // `learn` keeps at the top what `run` keeps in a part.
    if (plan.results.contains("lessons"))
      plan.results = {{"learn", plan.results}, {"experiment", folder.origin().name}};
    add_network(folder, plan, data, context);
  }
  data["results"] = plan.results;
  data["class_names"] = class_names(plan.experiment.data, 0);
  data["experiment"] = folder.origin().name;
  data["settings"] = settings_section(plan.experiment);
  return page_of(data);
}

void repeat_warnings(const Json& texts) {
  for (const Json& text : texts) WarningLog::add(text.get<std::string>());
}

// True if experiment.toml was edited after the results were stored.
bool is_stale(const RunFolder& folder, const Json& results) {
  std::vector<std::string> keys;
  for (const Entry& edit : edits_of(folder)) keys.push_back(edit.key);
  if (keys.empty() && results.contains("confusion") && can_be_mapped(folder.experiment())) {
    // The first release's runs show an edit of the cells only here.
    const Json stored = results.value("non_idealities", Json::object());
    const Json now = conditions_of(folder.experiment(), Level::kCrossbar)["non_idealities"];
    for (const auto& [key, value] : now.items()) {
      if (!stored.contains(key) || stored[key] != value) keys.push_back(key);
    }
  }
  if (keys.empty() || results.empty()) return false;
  warn("{}: {} changed in experiment.toml, so results.json is stale; this report measures again",
       folder.path().string(), short_list(keys));
  return true;
}

// The control that did not learn was measured under the old conditions, so it goes.
void test_again(const RunQuery& query, ReportPlan& plan, const Context& context) {
  Json learning = plan.results.value("learn", plan.results);
  for (const char* stale : {"without_plasticity", "cued", "overlaps"}) learning.erase(stale);
  learning.update(eval_command(query, plan.experiment.learn.level, context));
  plan.results = std::move(learning);
}

}  // namespace

Json report_command(const RunQuery& query, OutputFile out, const Context& context) {
  if (out.path.empty()) out = {page_path(query.run), true};
  if (!RunFolder::is_run(query.run) && fs::exists(query.run / SweepJournal::kPointsFile)) {
    Json data = data_of(query.run);
    data["sweeps"] = sweeps_section(query.run);
    repeat_warnings(SweepJournal::warnings_in(query.run));
    out.write(page_of(data));
    return {{"path", out.path.string()}};
  }
  const RunFolder folder = RunFolder::open(query.run);
  repeat_warnings(folder.origin().warnings);
  ReportPlan plan{query.experiment_for(folder, readers_of_run(folder.experiment())),
                  folder.load_results(), false, query.samples};
  const bool is_changed = is_stale(folder, plan.results) || query.samples ||
                          !changes_from(folder.experiment(), plan.experiment).empty();
  plan.measures = is_changed || !plan.results.contains("confusion");
  if (!is_changed) repeat_warnings(plan.results.value("warnings", Json::array()));
  if (is_changed && !can_be_mapped(plan.experiment)) test_again(query, plan, context);
  out.write(run_page(folder, std::move(plan), context));
  return {{"run", folder.path().string()}, {"path", out.path.string()}};
}

Json with_report(Json results, const Context& context) {
  RunFolder folder = RunFolder::open(results["run"].get<std::string>());
  folder.lock();
  Experiment experiment = folder.experiment();
  experiment.data.path = results["data"];  // It may have moved since the run began.
  const fs::path page = page_path(folder.path());
  write_file_atomically(page, run_page(folder, {experiment, results}, context));
  results["report"] = page.string();
  return saved(folder, results);
}

}  // namespace neuristor
