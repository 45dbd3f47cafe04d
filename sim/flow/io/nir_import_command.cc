#include "sim/flow/io/nir_import_command.h"

#include "model/backend/nodes/node_simulator.h"
#include "model/base/error.h"
#include "model/base/warning.h"

#include "model/frontend/nir/graph_experiment.h"
#include "model/frontend/nir/graph_step.h"
#include "model/frontend/nir/nir_file.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/io/adc_resolution.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {
namespace {

bool sets(const RunRequest& request, std::string_view key) {
  return std::ranges::any_of(request.overrides,
                             [&](const std::string& text) { return text.starts_with(key); });
}

// For a graph that has no step from its file or from the user. Gives what it assumed.
std::string assume_step(const NodeGraph& graph, GraphSettings& settings) {
  const TimeConstant shortest = shortest_time_constant(graph);
  std::string reason;
  if (shortest.tau_s < settings.dt_s && !is_same_time(shortest.tau_s, settings.dt_s)) {
    reason = fmt::format(
        ", because {} has a time constant of {:g} s, which is shorter than the usual step of {:g} "
        "s",
        graph.nodes[shortest.node].title(), shortest.tau_s, settings.dt_s);
    settings.dt_s = std::max(shortest.tau_s, kShortestStep_s);
  }
  return fmt::format(
      "its metadata has no dt, so the step is taken as {:g} s{}; give the right one with --dt",
      settings.dt_s, reason);
}

// Warns of each guess. The notes have those, and also what is no cause for doubt.
std::vector<std::string> settle_guesses(const ImportedGraph& imported, const RunRequest& request,
                                        GraphSettings& settings) {
  const NodeGraph& graph = imported.graph;
  std::vector<std::string> notes;
  const auto note = [&](const std::string& text) -> const std::string& {
    return notes.emplace_back(fmt::format("{}: {}", request.experiment, text));
  };
  for (const std::string& guess : imported.guesses) warn("{}", note(guess));
  if (!graph.stated_dt_s && !sets(request, "graph.dt_s")) {
    const std::string& assumption = note(assume_step(graph, settings));
    if (graph.has_time()) warn("{}", assumption);
  }
  if (!sets(request, "graph.reset")) {
    notes.emplace_back(
        "a spike resets to v_reset; if the network was trained to subtract, add --set "
        "graph.reset=subtract, or subtract_next for snnTorch's default");
  }

  return notes;
}

}  // namespace

Json import_nir_command(const RunRequest& request, const Context& context) {
  const ImportedGraph imported = import_nir(request.experiment);
  const NodeGraph& graph = imported.graph;
  const Experiment usual = graph_experiment(imported, request.experiment);
  Experiment experiment = usual;
  for (const std::string& assignment : request.overrides) apply_override(experiment, assignment);
  for (const Entry& change : changes_from(usual, experiment)) {
    if (change.stage != Stage::kTraining || change.key.starts_with("data.") ||
        change.key == "events.pool")
      continue;
    throw Error("{} does not apply to an imported graph", change.key);
  }
  check_experiment(experiment);
  warn_of_unread(request.overrides, readers_of_run(experiment), &experiment);
  if (const auto layout = stepwise_input(experiment)) experiment.circuit.steps = layout->steps;
  if (experiment.has_labels()) static_cast<void>(load_test_samples(experiment, 1));
  std::vector<std::string> notes = settle_guesses(imported, request, experiment.graph);
  try {
    static_cast<void>(NodeSimulator(graph, experiment.graph, {}));
  } catch (const Error& misfit) {
    throw Error("{}: {}", request.experiment, misfit.what());
  }
  warn_of_step(graph, experiment.graph.dt_s);

  if (!sets(request, "converters.adc_bits")) {
    if (std::string note = fit_adc_bits(imported, experiment, context); !note.empty())
      notes.push_back(std::move(note));
  }
  PlannedRun plan(request, experiment);
  const RunFolder& folder = plan.start();
  folder.save_graph(nir_bytes(imported.completed));
  plan.finish();
  TrainedRun run(folder, experiment, context);
  folder.save_tiles(run.chip(), experiment, run.weights());
  if (!runs_at(Level::kFixed, run.graph()))
    notes.push_back("there is no fixed or rtl level: " + run.graph().obstacles.fixed);

  Json result = identity_of(folder, experiment, Level::kCrossbar);
  int neurons = 0;
  for (int index = 0; index < std::ssize(graph.nodes); ++index) {
    const GraphNode& node = graph.nodes[index];
    const bool is_end =
        index == 0 || index == graph.output || std::ranges::count(graph.other_outputs, index) > 0;
    if (!is_end && (node.type == "Input" || node.type == "Output")) continue;  // Of a nested graph.
    result["nodes"].push_back(
        {{"name", node.name}, {"type", node.type}, {"outputs", node.outputs}});
    if (std::holds_alternative<NeuronModel>(node.function)) neurons += node.outputs;
  }
  result.update({{"path", folder.path().string()},
                 {"inputs", graph.inputs()},
                 {"outputs", graph.outputs()},
                 {"neurons", neurons},
                 {"tiles", run.chip().tile_count()},
                 {"dt_s", experiment.graph.dt_s},
                 {"runs_on_rtl", runs_at(Level::kRtl, run.graph())},
                 {"notes", notes}});
  return saved(folder, std::move(result));
}

}  // namespace neuristor
