#include "sim/flow/hardware/cost_command.h"

#include <array>

#include "model/base/error.h"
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
  for (const auto& [end, bound] : {std::pair{"_low", Bound::kLow}, {"_high", Bound::kHigh}}) {
    result[std::string("area_mm2") + end] = design.area_mm2(bound);
    result[std::string("power_mW") + end] = design.power_mW(bound);
    result[std::string("energy_uJ") + end] = design.energy_uJ(bound);
  }
  if (synaptic_operations > 0) {
    result["energy_per_synaptic_operation_pJ"] = design.energy_uJ() * 1e6 / synaptic_operations;
  }
  for (const Part& part : design.parts) {
    result["parts"][part.name] = {{"area_mm2", part.area_mm2},
                                  {"power_mW", part.energy_uJ / design.latency_ms},
                                  {"energy_uJ", part.energy_uJ},
                                  {"spread", part.spread},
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

Activity activity_of(TrainedRun& run, const Dataset& samples) {
  const NetworkGraph& graph = run.graph();
  // Converters that were set without data may lose activity that a real chip would have.
  const bool counts_codes = runs_at(Level::kFixed, graph) && graph.ranges != Ranges::kBounded;
  return measure_activity(graph, run.weights(), run.chip(), counts_codes ? &run.program() : nullptr,
                          samples);
}

Json digital_to_json(const CostBasis& basis, const CostedCore& core) {
  Json result =
      design_to_json(digital_design(basis, core.cost), basis.activity.synaptic_operations());
  result["worst_latency_ms"] = core.cost.worst_cycles / core.cost.clock_MHz / 1e3;
  if (core.method.contains("idle_power_mW"))
    result["idle_power_mW"] = idle_power_mW(basis, core.cost);
  result["core"] = core.method;
  return result;
}

}  // namespace

Dataset cost_samples(const Experiment& experiment) {
  constexpr int kMostStandIns = 16;  // More would say nothing new.
  const CostInput input = cost_input_of(experiment);
  return input == CostInput::kData
             ? load_test_samples(experiment, experiment.cost.samples)
             : stand_in(experiment, input, std::min(experiment.cost.samples, kMostStandIns));
}

Json quick_digital_cost(TrainedRun& run, Dataset samples) {
  const Experiment& experiment = run.experiment();
  samples.keep_first(experiment.cost.samples);
  return digital_to_json({technology_of(experiment), run.chip(), experiment.converters,
                          activity_of(run, samples), run.graph()},
                         quick_core_cost(run, samples));
}

void check_cost_assumptions(const Experiment& experiment, const NetworkGraph& graph) {
  if (experiment.cost.assumptions == CostAssumptions::kPaper && !graph.analog_neurons) {
    throw Error("cost.assumptions is paper, which needs MIF neurons");
  }
}

Json cost_of(TrainedRun& run, const CostOptions& options) {
  const Experiment& experiment = run.experiment();
  const CostSettings& settings = experiment.cost;
  const bool as_paper = settings.assumptions == CostAssumptions::kPaper;
  const NetworkGraph& graph = run.graph();
  check_cost_assumptions(experiment, graph);
  const Technology technology = technology_of(experiment);
  const Dataset samples = cost_samples(experiment);
  const Activity activity = activity_of(run, samples);
  const CostBasis basis{technology, run.chip(), experiment.converters, activity, graph};
  const double operations = activity.synaptic_operations();

  Json result{{"assumptions", as_paper ? "paper" : "measured"},
              {"input", std::array{"data", "random", "silent",
                                   "full"}[static_cast<int>(cost_input_of(experiment))]},
              {"samples", samples.size()},
              {"node_nm", technology.chip.node_nm},
              {"steps", activity.steps},
              {"synaptic_operations", operations},
              {"neurobench", workload_to_json(count_workload(graph, run.weights(), samples))}};
  result["analog"] =
      design_to_json((as_paper ? paper_analog_design : analog_design)(basis), operations);
  result["mixed_signal"] = design_to_json(
      (as_paper ? paper_mixed_signal_design : mixed_signal_design)(basis), operations);
  if (runs_at(Level::kRtl, graph) && (options.quick || settings.gate_cycles > 0)) {
    result["digital"] =
        digital_to_json(basis, options.quick ? quick_core_cost(run, samples)
                                             : cost_from_gates(run, samples, options.out));
  }
  result["mixed_signal_over_analog"] = ratios_of(result["mixed_signal"], result["analog"]);
  result["programming"] = {{"pulses", run.chip().writes().pulses},
                           {"energy_uJ", run.chip().writes().energy_uJ}};
  return result;
}

Json cost_command(const RunQuery& query, const CostOptions& options, const Context& context) {
  if (options.quick && !options.out.path.empty())
    throw Error("--out writes the netlist, so it cannot go with --quick");
  CostTarget target(query, readers_at(Level::kFixed) | reader::kSynthesis | reader::kCost, context);
  TrainedRun& run = target.run();
  const RunFolder* folder = run.folder();
  Json result{{"run", folder != nullptr ? folder->path().string() : "untrained weights"},
              {"experiment", folder != nullptr ? folder->origin().name : query.run.stem().string()},
              {"data", run.experiment().data.path}};
  result.update(conditions_of(run.experiment(), Level::kFixed));
  result["is_trained"] = folder != nullptr;
  if (!options.out.path.empty()) {
    refuse_if(run.graph().obstacles.rtl);
    if (run.experiment().cost.gate_cycles == 0)
      throw Error("--out writes the netlist, so cost.gate_cycles must be above 0");
    result["path"] = options.out.path.string();
  }
  result.update(cost_of(run, options));
  result["technology"] = sources_of(technology_of(run.experiment()));
  return result;
}

}  // namespace neuristor
