#include "neuristor/report/report_command.h"

#include "neuristor/base/bundled.h"
#include "neuristor/flow/levels.h"
#include "neuristor/flow/provenance.h"
#include "neuristor/flow/sweep_journal.h"
#include "neuristor/report/activity_section.h"
#include "neuristor/report/packed_array.h"
#include "neuristor/report/stored_sections.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

constexpr const char* kPageName = "report.html";

// The data is the only part that users have a hand in, and with no "<" it cannot end its element.
std::string page_of(const Json& data) {
  constexpr std::size_t kPartLimitBytes = 1 << 22;
  const auto part = [](const char* name) {
    return read_file(bundled("sim/report/page") / name, kPartLimitBytes);
  };
  std::string json = data.dump(-1, ' ', false, Json::error_handler_t::replace);
  replace_all(json, "<", "\\u003c");
  std::string script;
  for (const char* name : {"elements.js", "plots.js", "answers.js", "learning.js", "activity.js",
                           "tiles.js", "page.js"}) {
    script += part(name);
  }
  return fmt::format(fmt::runtime(part("page.html")), fmt::arg("style", part("page.css")),
                     fmt::arg("library", read_file(bundled("chart.min.js"), kPartLimitBytes)),
                     fmt::arg("script", script), fmt::arg("data", json));
}

Json data_of(const fs::path& folder) {
  return {{"name", fs::canonical(folder).filename().string()},
          {"version", NEURISTOR_VERSION},
          {"notes", Json::array()},
          {"sweeps", sweeps_section(folder)}};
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
  std::optional<ImageSet> samples;
  try {
    const int usual = experiment.has_input() ? experiment.data.samples : experiment.verify.samples;
    samples = test_images_or_random(experiment, plan.measures ? plan.samples.value_or(usual) : 1);
  } catch (const Error& absent) {
    if (plan.measures && plan.results.contains("confusion")) throw;
    const std::string note = fmt::format("Only what the run stored is shown: {}", absent.what());
    context.note(note);
    data["notes"].push_back(note);
  }
  if (samples && plan.measures) {
    for (const char* stale : {"accuracy", "signals", "verify", "cost"}) plan.results.erase(stale);
    plan.results.update(
        conditions_of(experiment, run.has_fixed_level() ? Level::kRtl : Level::kCrossbar));
    plan.results.update(measure_levels(run, *samples));
  }
  if (samples) data["activity"] = activity_section(run, *samples, plan.results.contains("verify"));
  if (const std::optional<Chip> chip =
          samples ? run.chip() : folder.load_chip(experiment, run.network().weights)) {
    data["tiles"] = tiles_section(*chip, folder.load_cell_pulses());
  }
  data["fits_core"] = run.fits_core();
  if (experiment.has_input()) return;
  data["notes"].push_back(
      "This graph has no data, so it was given random spikes. Add --data or --input.");
}

std::string run_page(const RunFolder& folder, ReportPlan plan, const Context& context) {
  Json data = data_of(folder.path());
  const bool has_failed = plan.results.value("learn", plan.results).contains("first_mismatch");
  if (plan.experiment.is_spiking()) {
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
  data["experiment"] = folder.origin().name;
  data["settings"] = settings_section(plan.experiment);
  return page_of(data);
}

}  // namespace

Json report_command(const RunQuery& query, OutputFile out, const Context& context) {
  if (out.path.empty()) out = {query.run / kPageName, true};
  if (fs::exists(query.run / SweepJournal::kPointsFile)) {
    out.write(page_of(data_of(query.run)));
    return {{"path", out.path.string()}};
  }
  const RunFolder folder = RunFolder::open(query.run);
  ReportPlan plan{experiment_with(folder, query.overrides), folder.load_results(), false,
                  query.samples};
  const bool is_changed =
      query.samples || !changes_from(folder.experiment(), plan.experiment).empty();
  if (is_changed) check_not_spiking(plan.experiment);
  plan.measures = is_changed || !plan.results.contains("confusion");
  out.write(run_page(folder, std::move(plan), context));
  return {{"run", folder.path().string()}, {"path", out.path.string()}};
}

Json with_report(Json results, const Context& context) {
  RunFolder folder = RunFolder::open(results["run"].get<std::string>());
  folder.lock();
  Experiment experiment = folder.experiment();
  experiment.data.path = results["data"];  // It may have moved since the run began.
  const fs::path page = folder.path() / kPageName;
  write_file_atomically(page, run_page(folder, {experiment, results}, context));
  results["report"] = page.string();
  folder.save_results(results);
  return results;
}

}  // namespace neuristor
