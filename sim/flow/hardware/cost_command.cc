#include "sim/flow/hardware/cost_command.h"

#include <array>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/cost/workload.h"
#include "model/frontend/samples.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/hardware/core_cost.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/cost_target.h"
#include "sim/flow/run/provenance.h"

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

// With NeuroBench's own names.
Json workload_to_json(const Workload& workload) {
  const bool adds = workload.effective_accumulates > 0;
  const bool multiplies = workload.effective_multiply_accumulates > 0;
  constexpr std::array kKinds{"none", "accumulates", "multiply-accumulates", "both"};
  return {{"footprint_bytes", workload.footprint_bytes},
          {"connection_sparsity", workload.connection_sparsity},
          {"activation_sparsity", workload.activation_sparsity},
          {"dense_operations", workload.dense_operations},
          {"effective_acs", workload.effective_accumulates},
          {"effective_macs", workload.effective_multiply_accumulates},
          {"operations", kKinds[(adds ? 1 : 0) + (multiplies ? 2 : 0)]}};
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

// Random, for a network that has been given no input.
CostInput cost_input_of(const Experiment& experiment) {
  const CostInput input = experiment.cost.input;
  return input == CostInput::kData && !experiment.has_input() ? CostInput::kRandom : input;
}

Dataset cost_samples(const Experiment& experiment) {
  constexpr int kMostStandIns = 16;  // More would say nothing new.
  const CostInput input = cost_input_of(experiment);
  return input == CostInput::kData
             ? load_test_samples(experiment, experiment.cost.samples)
             : stand_in(experiment, input, std::min(experiment.cost.samples, kMostStandIns));
}

}  // namespace

void check_cost_assumptions(const Experiment& experiment, const NetworkGraph& graph) {
  if (experiment.cost.assumptions == CostAssumptions::kPaper && !graph.analog_neurons) {
    throw Error("cost.assumptions is paper, which needs MIF neurons");
  }
}

Json cost_of(TrainedRun& run) {
  const Experiment& experiment = run.experiment();
  const CostSettings& settings = experiment.cost;
  const bool as_paper = settings.assumptions == CostAssumptions::kPaper;
  const NetworkGraph& graph = run.graph();
  check_cost_assumptions(experiment, graph);
  const Technology technology = technology_of(experiment);
  const Dataset samples = cost_samples(experiment);
  // Converters that were set without data may lose activity that a real chip would have.
  const bool counts_codes = runs_at(Level::kFixed, graph) && graph.ranges != Ranges::kBounded;
  const Activity activity = measure_activity(graph, run.weights(), run.chip(),
                                             counts_codes ? &run.program() : nullptr, samples);
  const CostBasis basis{technology, run.chip(), experiment.converters, activity, graph};
  double operations = 0;
  for (const LayerReads& layer : activity.layers) operations += layer.synaptic_operations;

  Json result{{"assumptions", as_paper ? "paper" : "measured"},
              {"input", std::array{"data", "random", "silent",
                                   "full"}[static_cast<int>(cost_input_of(experiment))]},
              {"samples", samples.size()},
              {"node_nm", technology.node_nm},
              {"steps", activity.steps},
              {"synaptic_operations", operations},
              {"neurobench", workload_to_json(count_workload(graph, run.weights(), samples))}};
  result["analog"] =
      design_to_json((as_paper ? paper_analog_design : analog_design)(basis), operations);
  result["mixed_signal"] = design_to_json(
      (as_paper ? paper_mixed_signal_design : mixed_signal_design)(basis), operations);
  if (runs_at(Level::kRtl, graph) && settings.gate_cycles > 0) {
    Json method;
    const CoreCost core = measure_core(run, samples, basis, method);
    result["digital"] = design_to_json(digital_design(basis, core), operations);
    result["digital"]["worst_latency_ms"] = core.worst_cycles / core.clock_MHz / 1e3;
    result["digital"]["idle_power_mW"] =
        core.idle_power_mW * NodeScaling(technology, core.supply_V).energy;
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
  const RunFolder* folder = run.folder();
  Json result{{"run", folder != nullptr ? folder->path().string() : "untrained weights"},
              {"experiment", folder != nullptr ? folder->origin().name : query.run.stem().string()},
              {"data", run.experiment().data.path}};
  result.update(conditions_of(run.experiment(), Level::kFixed));
  result["is_trained"] = folder != nullptr;
  result.update(cost_of(run));
  result["technology"] = sources_of(technology_of(run.experiment()));
  return result;
}

}  // namespace neuristor
