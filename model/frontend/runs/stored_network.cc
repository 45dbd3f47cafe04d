#include "model/frontend/runs/stored_network.h"

#include <span>

#include "model/base/warning.h"
#include "model/events/heidelberg_splits.h"
#include "model/frontend/nir/graph_experiment.h"
#include "model/frontend/nir/graph_step.h"
#include "model/frontend/nir/nir_export.h"
#include "model/frontend/nir/nir_file.h"
#include "model/frontend/nir/nir_network.h"
#include "model/frontend/runs/old_runs.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/toml_network.h"

namespace neuristor {

std::vector<Entry> edits_of(const RunFolder& run) {
  // Of the first release's runs, only what was set on the command line is known, and a path
  // there may be another spelling of the same place.
  const std::optional<std::vector<std::string>>& first = run.first_settings();
  if (!first && run.experiment().is_graph()) return {};
  std::vector<Entry> before = entries_of(first ? Experiment{} : run.experiment());
  for (const std::string& assignment : first.value_or(run.origin().overrides)) {
    const std::size_t equals = assignment.find('=');
    const auto entry = std::ranges::find(before, assignment.substr(0, equals), &Entry::key);
    if (entry == before.end() || (!first && entry->key == "data.path")) continue;
    entry->value = assignment.substr(equals + 1);
  }
  const std::vector<Entry> now = entries_of(run.experiment());
  std::erase_if(before, [&](const Entry& entry) { return std::ranges::count(now, entry) > 0; });
  return before;
}

Experiment experiment_with(const RunFolder& run, const std::vector<std::string>& overrides) {
  Experiment experiment = run.mapped_experiment();
  const Experiment stored = experiment;
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  if (experiment.data.path != stored.data.path && experiment.data.input == stored.data.input) {
    experiment.data.input = "";
  }
  for (const Entry& change : changes_from(run.experiment(), experiment)) {
    if (change.stage == Stage::kTraining) {
      throw Error("{}: is already trained, so {} cannot change; train a new run",
                  run.path().string(), change.key);
    }
    if (change.stage == Stage::kMapping && run.experiment().learns_on_tiles()) {
      throw Error("{}: its tiles have learnt, so {} cannot change; learn a new run",
                  run.path().string(), change.key);
    }
  }
  check_experiment(experiment);
  if (!experiment.is_graph() && experiment.data_kind == DataKind::kEvents) {
    expect_unseen(run.experiment().data, experiment.data);
  }
  for (const Entry& first : edits_of(run)) {
    if (first.stage == Stage::kTraining ||
        (first.stage == Stage::kMapping && experiment.learns_on_tiles())) {
      warn(
          "{}: experiment.toml was edited, but the run was made with {:.200}; train a new run for "
          "the edit to count",
          run.path().string(), first.assignment());
    }
  }
  recover_data_record(run, experiment);
  if (const auto layout = stepwise_input(experiment)) experiment.circuit.steps = layout->steps;
  return experiment;
}

LoadedNetwork load_network(const RunFolder& run, const Experiment& experiment) {
  if (!experiment.is_graph()) {
    Weights weights = run.load_weights();
    Experiment as_made = experiment;
    as_made.seed = run.experiment().seed;  // The rule's feedback follows from it.
    return {network_of(as_made,
                       [&](std::span<FeedbackTables> tables) { run.load_classifiers(tables); }),
            std::move(weights)};
  }
  const ImportedGraph imported = import_nir(run.graph_path());
  if (experiment.circuit.layers != std::vector{imported.graph.inputs(), imported.graph.outputs()}) {
    throw Error("{}: is not the graph that was imported", run.graph_path().string());
  }
  const double dt_s = experiment.graph.dt_s;
  if (dt_s != run.experiment().graph.dt_s) warn_of_step(imported.graph, dt_s);
  return network_of(imported, experiment);
}

NetworkGraph load_graph(const RunFolder& run, const Experiment& experiment) {
  return experiment.is_graph() ? load_network(run, experiment).graph : network_of(experiment);
}

std::string export_nir(const RunFolder& run, Experiment experiment, Json& result) {
  GraphSettings& graph = experiment.graph;
  if (experiment.has_threshold_neurons()) {
    throw Error("NIR has no threshold neuron with a refractory trace; use --to npz");
  }

  if (graph.reset != Reset::kValue) {
    throw Error(
        "NIR cannot express a reset by subtraction; add --set graph.reset=value to export anyway");
  }
  if (!experiment.is_graph()) {
    graph.dt_s = experiment.circuit.step_us / 1e6;
    graph.input_every_steps = experiment.circuit.inject_every_steps;
    graph.clips_counts = experiment.data_kind == DataKind::kEvents;
  }
  Hdf5Tree tree = experiment.is_graph() ? import_nir(run.graph_path()).completed
                                        : network_to_nir({experiment.circuit, run.load_weights()});
  state_experiment(tree, experiment);
  result["dt_s"] = graph.dt_s;
  result["input_every_steps"] = graph.input_every_steps;
  return nir_bytes(std::move(tree));
}

}  // namespace neuristor
