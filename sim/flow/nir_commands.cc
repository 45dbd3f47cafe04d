#include "neuristor/flow/nir_commands.h"

#include "neuristor/base/error.h"
#include "neuristor/flow/levels.h"
#include "neuristor/flow/provenance.h"
#include "neuristor/graph/graph_program.h"
#include "neuristor/graph/graph_simulator.h"
#include "neuristor/nir/nir_export.h"
#include "neuristor/nir/nir_import.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

Experiment experiment_for(const Graph& graph, const std::string& file) {
  if (std::max(graph.inputs(), graph.outputs()) > kMostLayerSize) {
    throw Error("{}: has {} inputs and {} outputs; the limit of each is {}", file, graph.inputs(),
                graph.outputs(), kMostLayerSize);
  }
  Experiment experiment;
  experiment.data.name = "";
  experiment.data.scale = {1};
  experiment.circuit.layers = {graph.inputs(), graph.outputs()};
  experiment.circuit.steps = 100;
  experiment.fixed = kWidestFormats;
  experiment.graph.is_imported = true;
  if (!graph.has_time()) experiment.graph.dt_s = 1;
  return experiment;
}

bool sets(const RunRequest& request, std::string_view key) {
  return std::ranges::any_of(request.overrides,
                             [&](const std::string& text) { return text.starts_with(key); });
}

std::vector<std::string> notes_on(const ImportedGraph& imported, const RunRequest& request,
                                  const Experiment& experiment) {
  std::vector<std::string> notes = imported.completed.notes;
  if (!sets(request, "graph.dt_s")) {
    notes.push_back(
        fmt::format("NIR keeps no step; it is taken as {:g} s unless --dt says otherwise",
                    experiment.graph.dt_s));
  }
  if (!sets(request, "graph.reset")) {
    notes.emplace_back(
        "a spike resets to v_reset; if the network was trained to subtract, add --set "
        "graph.reset=subtract, or subtract_next for snnTorch's default");
  }
  if (const std::string obstacle = core_obstacle(imported.graph); !obstacle.empty()) {
    notes.push_back("there is no fixed or rtl level, since " + obstacle);
  }
  return notes;
}

}  // namespace

Json import_nir_command(const RunRequest& request, const Context& context) {
  const ImportedGraph imported = import_nir(request.experiment);
  const Graph& graph = imported.graph;
  const Experiment usual = experiment_for(graph, request.experiment);
  Experiment experiment = usual;
  for (const std::string& assignment : request.overrides) apply_override(experiment, assignment);
  for (const Entry& change : changes_from(usual, experiment)) {
    if (change.stage != Stage::kTraining || change.key.starts_with("data.") ||
        change.key == "events.pool")
      continue;
    throw Error("{} does not apply to an imported graph", change.key);
  }
  check_experiment(experiment);
  if (!experiment.data.input.empty()) experiment.circuit.steps = input_layout(experiment).steps;
  if (experiment.has_labels()) static_cast<void>(load_test_images(experiment, 1));
  if (sets(request, "graph.dt_s")) {
    static_cast<void>(
        GraphSimulator(graph, experiment.graph, {experiment.circuit, imported.weights}));
  }

  PlannedRun plan(request, experiment);
  const RunFolder& folder = plan.start();
  folder.save_graph(nir_bytes(imported.completed));
  plan.finish();
  TrainedRun run(folder, experiment, context);
  folder.save_chip(run.chip(), experiment, imported.weights);

  Json result = identity_of(folder, experiment, Level::kCrossbar);
  int neurons = 0;
  for (const GraphNode& node : graph.nodes) {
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
                 {"runs_on_rtl", run.fits_core()},
                 {"notes", notes_on(imported, request, experiment)}});
  folder.save_results(result);
  return result;
}

std::string export_nir(TrainedRun& run, Json& result) {
  const Experiment& experiment = run.experiment();
  if (experiment.has_threshold_neurons()) {
    throw Error("NIR has no threshold neuron with a refractory trace; use --to npz");
  }
  if (!experiment.is_graph()) {
    result["dt_s"] = experiment.circuit.step_us * 1e-6;
    result["input_every_steps"] = experiment.circuit.inject_every_steps;
    return nir_bytes(network_to_nir(run.network()));
  }
  if (experiment.graph.reset != Reset::kValue) {
    throw Error(
        "NIR cannot express a reset by subtraction; add --set graph.reset=value to export anyway");
  }
  result["dt_s"] = experiment.graph.dt_s;
  return nir_bytes(import_nir(run.folder().graph_path()).completed);
}

}  // namespace neuristor
