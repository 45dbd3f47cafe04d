#include "sim/flow/run/trained_run.h"

#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/events/event_file.h"
#include "model/events/heidelberg_splits.h"
#include "sim/flow/eval/doubts.h"
#include "model/frontend/old_runs.h"
#include "model/backend/nodes/graph_chip.h"
#include "model/backend/fixed/leaky_datapath.h"
#include "model/frontend/nir/graph_step.h"
#include "model/neuron/spike.h"
#include "model/frontend/nir/nir_export.h"
#include "model/frontend/nir/nir_import.h"
#include "model/backend/fixed/threshold_datapath.h"
#include "model/frontend/toml/experiment_text.h"

namespace neuristor {
namespace {

// A neuron model reaches the core's leaky neurons by way of its NIR form.
CoreProgram quantise_as_graph(const Network& network, const MappedNetwork& chip, const CoreWords& words) {
  const NetworkConfig& circuit = network.circuit;
  CoreProgram program = quantise(import_nir(network_to_nir(network), "the network").graph,
                             {.dt_s = circuit.step_us / 1e6}, circuit.steps, chip, words.formats,
                             words.converters, kSpike_mV);
  program.inject_every_steps = circuit.inject_every_steps;
  program.has_frames = circuit.has_frames;
  return program;
}

}  // namespace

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
  for (const Entry& first : run.edits()) {
    if (first.stage == Stage::kTraining ||
        (first.stage == Stage::kMapping && experiment.learns_on_tiles())) {
      warn(
          "{}: experiment.toml was edited, but the run was made with {:.200}; train a new run for "
          "the edit to count",
          run.path().string(), first.assignment());
    }
  }
  recover_data_record(run, experiment);
  if (experiment.is_graph() && !experiment.data.input.empty())
    experiment.circuit.steps = input_layout(experiment).steps;
  return experiment;
}

TrainedRun::TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context)
    : TrainedRun(folder, std::move(experiment), context, {}) {
  if (!experiment_.is_graph()) {
    network_.weights = folder.load_weights();
    return;
  }
  ImportedGraph imported = import_nir(folder.graph_path());
  graph_ = std::move(imported.graph);
  network_.weights = std::move(imported.weights);
  if (experiment_.circuit.layers != std::vector{graph_->inputs(), graph_->outputs()}) {
    throw Error("{}: is not the graph that was imported", folder.graph_path().string());
  }
  const double dt_s = experiment_.graph.dt_s;
  if (dt_s != folder.experiment().graph.dt_s) warn_of_step(*graph_, dt_s);
}

TrainedRun::TrainedRun(const RunFolder& folder, Experiment experiment, const Context& context,
                       Weights weights)
    : folder_(folder),
      experiment_(std::move(experiment)),
      context_(context),
      network_{.circuit = experiment_.circuit, .weights = std::move(weights)} {}

bool TrainedRun::has_fixed_level() const {
  return graph_ ? core_chain(*graph_).obstacle.empty() : experiment_.has_fixed_level();
}

TrainingSplit TrainedRun::training_split() const {
  const DataSettings& own = folder_.experiment().data;
  Experiment as_trained = experiment_;
  DataSettings& data = as_trained.data;
  data.samples = own.samples;
  data.test_fraction = own.test_fraction;
  if (data.record && data.record->has_rows() && fs::exists(data.record->path)) {
    data.path = data.record->path;
    data.label_column = own.label_column;
  } else if (is_hdf5_file(data.path) && fs::exists(own.path)) {
    data.path = own.path;  // The one file may have only test samples.
  }
  return load_training_split(as_trained);
}

const Dataset& TrainedRun::calibration() {
  if (!calibration_) {
    calibration_ = training_split().training;
    calibration_->keep_first(experiment_.converters.calibration_samples);
  }
  return *calibration_;
}

void TrainedRun::share_calibration(std::optional<Dataset>& shared) {
  if (graph_) return;
  if (!shared) shared = calibration();
  calibration_ = shared;
}

const MappedNetwork& TrainedRun::chip() {
  if (chip_) return *chip_;
  chip_ = folder_.load_chip(experiment_, network_.weights);
  if (!chip_ && experiment_.learns_on_tiles()) {
    throw Error("{}: learning has not finished; go on with: neuristor learn {} --resume",
                folder_.path().string(), shell_quote(folder_.path().string()));
  }
  if (!chip_) chip_ = program_chip();
  // Tiles that have learnt only began at their targets.
  if (!experiment_.learns_on_tiles()) doubt_programming(chip_->writes());
  return *chip_;
}

MappedNetwork TrainedRun::program_chip() {
  if (graph_) {
    MappedNetwork chip = map_to_chip(*graph_, network_.weights, experiment_.graph.input_range,
                            experiment_.tiles, experiment_.seed, context_.threads);
    chip.circuit = experiment_.circuit;
    return chip;
  }
  if (experiment_.has_threshold_neurons()) {
    return map_to_chip(experiment_.threshold_circuit(), network_.weights, experiment_.tiles,
                       experiment_.seed, context_.threads);
  }
  return map_to_chip(network_, experiment_.tiles, calibration(), context_.threads,
                     experiment_.seed);
}

const CoreProgram& TrainedRun::program() {
  if (program_) return *program_;
  check_fixed_level(experiment_);
  const CoreWords words{experiment_.fixed, experiment_.converters};
  if (graph_) {
    program_ = quantise(*graph_, experiment_.graph, experiment_.circuit.steps, chip(),
                        words.formats, words.converters);
  } else if (experiment_.has_threshold_neurons()) {
    program_ = quantise(experiment_.threshold_circuit(), chip(), words.formats, words.converters);
    program_->rule = local_rule().rule;
  } else if (!experiment_.has_mif_neurons()) {
    program_ = quantise_as_graph(network_, chip(), words);
  } else {
    program_ = quantise(chip(), words.formats, words.converters);
    // Its core has a learner, even while it only classifies.
    if (experiment_.learns_on_tiles())
      program_->rule = plan_retuning(network_, chip(), experiment_.learn, words).rule;
  }
  program_->lanes = experiment_.core.lanes;
  return *program_;
}

double TrainedRun::step_us() const {
  if (graph_ && graph_->has_time()) return experiment_.graph.dt_s * 1e6;
  return graph_ || experiment_.has_threshold_neurons() ? experiment_.events.bin_ms * 1e3
                                                       : experiment_.circuit.step_us;
}

ThresholdSimulator::MakeLayer TrainedRun::threshold_layers(const ThresholdConfig& circuit,
                                                           Level level) {
  if (level == Level::kFloat) return float_layers(circuit, network_.weights, experiment_.fixed);
  if (level != Level::kCrossbar) return fixed_layers(circuit, program());
  std::vector<const TiledMatrix*> tiles;
  for (const MappedLayer& layer : chip().layers) tiles.push_back(&layer.tiles);
  return crossbar_layers(circuit, tiles, chip().noise, experiment_.fixed);
}

RulePlan TrainedRun::local_rule() const {
  RulePlan plan =
      plan_local_learning(experiment_.threshold_circuit(), experiment_.learn,
                          {experiment_.fixed, experiment_.converters}, folder_.experiment().seed);
  if (folder_.has_weights()) folder_.load_classifiers(plan.rule.tables);
  return plan;
}

}  // namespace neuristor
