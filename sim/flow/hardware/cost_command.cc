#include "sim/flow/hardware/cost_command.h"

#include <array>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "sim/flow/hardware/core_cost.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/hardware/cost_target.h"

namespace neuristor {
namespace {

Json design_to_json(const Design& design, double synaptic_operations) {
  Json result{{"tiles", design.tiles},
              {"area_mm2", design.area_mm2()},
              {"power_mW", design.power_mW()},
              {"latency_ms", design.latency_ms},
              {"latency_basis", design.latency_basis},
              {"energy_uJ", design.energy_uJ()}};
  if (synaptic_operations > 0) {
    result["energy_per_synaptic_operation_pJ"] = design.energy_uJ() * 1e6 / synaptic_operations;
  }
  for (const Part& part : design.parts) {
    result["parts"][part.name] = {{"area_mm2", part.area_mm2},
                                  {"power_mW", part.energy_uJ / design.latency_ms},
                                  {"energy_uJ", part.energy_uJ},
                                  {"basis", part.basis}};
  }
  return result;
}

// A ratio to nothing is left out.
Json ratios_of(const Json& design, const Json& base) {
  Json ratios = Json::object();
  for (const auto& [name, key] :
       {std::pair{"area", "area_mm2"}, {"power", "power_mW"}, {"latency", "latency_ms"}}) {
    if (base[key] > 0) ratios[name] = design[key].get<double>() / base[key].get<double>();
  }
  return ratios;
}

Json sources_of(const Technology& technology) {
  Json sources;
  for (const auto& [key, value, basis, source] : technology.sources) {
    sources[key] = {{"value", value}, {"basis", basis}, {"source", source}};
  }
  return sources;
}

Activity activity_of(TrainedRun& run, const Dataset& samples) {
  const Experiment& experiment = run.experiment();
  if (experiment.is_graph())
    return measure_activity(run.graph(), experiment.graph, run.chip(), samples);
  const Workload workload = workload_of(run, samples);
  if (!experiment.has_threshold_neurons())
    return measure_activity(run.chip(), run.program(), workload);
  return measure_activity(experiment.threshold_circuit(), run.chip(), run.program(), workload);
}

CostBasis basis_of(TrainedRun& run, const Technology& technology, const Activity& activity) {
  const Experiment& experiment = run.experiment();
  CostBasis basis{technology,   run.chip(), experiment.converters,
                  activity,     nullptr,    experiment.circuit.steps,
                  run.step_us()};
  if (experiment.is_graph()) {
    const NodeGraph& graph = run.graph();
    for (const int node : graph.nodes_of<Synapses>()) {
      basis.positions.push_back(std::get<Synapses>(graph.nodes[node].function).windows.positions);
    }
    return basis;
  }
  for (const LayerShape& shape : experiment.layer_shapes())
    basis.positions.push_back(shape.positions());
  if (experiment.has_mif_neurons()) basis.mif_circuit = &experiment.circuit;
  return basis;
}

}  // namespace

void check_cost_assumptions(const Experiment& experiment) {
  if (experiment.cost.assumptions == CostAssumptions::kPaper && !experiment.has_mif_neurons()) {
    throw Error("cost.assumptions is paper, which needs MIF neurons");
  }
}

Json cost_of(TrainedRun& run) {
  const Experiment& experiment = run.experiment();
  const CostSettings& settings = experiment.cost;
  const bool as_paper = settings.assumptions == CostAssumptions::kPaper;
  check_cost_assumptions(experiment);
  const Technology technology = technology_of(experiment);
  const Dataset samples = cost_samples(experiment);
  const Activity activity = activity_of(run, samples);
  const CostBasis basis = basis_of(run, technology, activity);
  double operations = 0;
  for (const LayerReads& layer : activity.layers) operations += layer.synaptic_operations;

  Json result{{"assumptions", as_paper ? "paper" : "measured"},
              {"input", std::array{"data", "random", "silent",
                                   "full"}[static_cast<int>(cost_input_of(experiment))]},
              {"samples", samples.size()},
              {"node_nm", technology.node_nm},
              {"synaptic_operations", operations}};
  result["analog"] =
      design_to_json((as_paper ? paper_analog_design : analog_design)(basis), operations);
  result["mixed_signal"] = design_to_json(
      (as_paper ? paper_mixed_signal_design : mixed_signal_design)(basis), operations);
  if (run.fits_core() && settings.gate_cycles > 0) {
    Json method;
    const CoreCost core = measure_core(run, workload_of(run, samples), basis, method);
    result["digital"] = design_to_json(digital_design(basis, core), operations);
    result["digital"]["core"] = method;
    if (method["meets_clock"] == false) warn("the core does not meet core.clock_MHz; see synth");
  }
  result["mixed_signal_over_analog"] = ratios_of(result["mixed_signal"], result["analog"]);
  result["programming"] = {{"pulses", run.chip().writes().pulses},
                           {"energy_uJ", run.chip().writes().energy_uJ}};
  return result;
}

Json cost_command(const RunQuery& query, const Context& context) {
  CostTarget target(query, readers_at(Level::kFixed) | reader::kSynthesis | reader::kCost, context);
  TrainedRun& run = target.run();
  Json result = identity_of(run.folder(), run.experiment(), Level::kFixed);
  if (!target.is_trained()) result["run"] = "untrained weights";
  result["is_trained"] = target.is_trained();
  result.update(cost_of(run));
  result["technology"] = sources_of(technology_of(run.experiment()));
  return result;
}

}  // namespace neuristor
