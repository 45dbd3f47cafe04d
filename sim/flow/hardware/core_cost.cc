#include "sim/flow/hardware/core_cost.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/golden/program_tiles.h"
#include "sim/eda/gates/timing.h"
#include "sim/eda/lockstep/bench.h"
#include "sim/flow/hardware/core_synthesis.h"

namespace neuristor {
namespace {

BatchResult run_checked(const BatchPlan& batch, const CoreBuild& build, Tiles& tiles) {
  BatchResult result = run_apart(batch, build, tiles);
  if (result.mismatch) {
    throw Error(
        "the core differs from the golden model in {}, so it has no cost; see verify --gates",
        result.mismatch->differences.front().signal);
  }
  return result;
}

std::vector<Part> core_parts(const std::vector<BlockCost>& blocks, double cycles,
                             double latency_ms) {
  const std::string logic = "measured: synthesized cells, and their counted toggles";
  std::vector<Part> parts{
      {"neurons", 0, 0, logic},
      {"control", 0, 0, logic},
      {"memory", 0, 0, "estimated: a model of RAM macros, and their counted accesses"},
      {"writes", 0, 0, "none: this core has no learner"}};
  Part& memory = parts[2];
  for (const BlockCost& block : blocks) {
    Part& part =
        block.name == "learner" ? parts[3] : parts[block.name.starts_with("neurons") ? 0 : 1];
    part.area_mm2 += block.logic_um2 * 1e-6;
    part.energy_uJ += (block.logic_pJ_per_cycle * cycles * 1e-6) + (block.leakage_mW * latency_ms);
    part.basis = logic;
    memory.area_mm2 += block.ram_um2 * 1e-6;
    memory.energy_uJ += block.ram_pJ_per_cycle * cycles * 1e-6;
  }
  return parts;
}

double power_mW(const std::vector<BlockCost>& blocks, double clock_MHz) {
  double sum_mW = 0;
  for (const BlockCost& block : blocks) {
    sum_mW +=
        ((block.logic_pJ_per_cycle + block.ram_pJ_per_cycle) * clock_MHz * 1e-3) + block.leakage_mW;
  }
  return sum_mW;
}

// A large network would take long to time on every sample.
int samples_to_time(const CoreProgram& program, int samples) {
  constexpr std::int64_t kMostUpdates = 4'000'000;
  std::int64_t updates = 0;
  for (const ProgramLayer& layer : program.layers)
    updates += std::int64_t{layer.wiring.neurons.size()} * program.steps;
  return static_cast<int>(std::clamp<std::int64_t>(kMostUpdates / updates, 1, samples));
}

}  // namespace

std::vector<int> conversion_cycles_of(TrainedRun& run, const Technology& technology) {
  const Experiment& experiment = run.experiment();
  std::vector<int> cycles;
  for (const MappedLayer& layer : run.chip().layers) {
    cycles.push_back(
        static_cast<int>(std::ceil(conversion_us(technology, experiment.converters, layer.tiles) *
                                   experiment.core.clock_MHz)));
  }
  return cycles;
}

CoreCost measure_core(TrainedRun& run, const Dataset& samples, const CostBasis& basis,
                      Json& method) {
  const Experiment& experiment = run.experiment();
  const CoreProgram& program = run.program();
  const CoreVariant variant = variant_for(program);
  const double clock_MHz = experiment.core.clock_MHz;
  const CellLibrary cells = cells_of(basis.technology);

  ProgramTiles tiles(program);
  tiles.set_conversion_cycles(conversion_cycles_of(run, basis.technology));
  BatchPlan batch;
  batch.host = host_plan_for(program, input_codes_of(run, samples));
  batch.host.is_calm = true;
  batch.host.samples = samples_to_time(program, samples.size());
  const BatchResult timed =
      run_checked(batch, *plan_lockstep(experiment, run.context()).core.build(variant), tiles);
  std::vector<std::int64_t> ends(timed.sample_cycles.size());
  std::partial_sum(timed.sample_cycles.begin(), timed.sample_cycles.end(), ends.begin());

  // A sample's parts differ in power, so only whole ones are counted, unless none fits.
  const auto whole =
      static_cast<int>(std::ranges::upper_bound(ends, experiment.cost.gate_cycles) - ends.begin());

  const GateBuild gates(variant, synthesize_core(variant, cells, run.context()));
  const TemporaryFolder folder;
  batch.host.samples = std::max(whole, 1);
  batch.last_cycle = timed.cycles - ends.back() + experiment.cost.gate_cycles - 1;
  batch.coverage_path = folder.path() / "activity";
  run.context().note("counting the toggles of the core's gates");
  static_cast<void>(run_checked(batch, gates, tiles));
  const CoreActivity activity = gates.read_activity(batch.coverage_path);

  const auto costs_of = [&](const GateActivity& part) {
    return block_costs(gates.netlist(), cells.supply_V(), basis.technology.ram, part);
  };
  CoreCost core{.supply_V = cells.supply_V(),
                .clock_MHz = clock_MHz,
                .cycles = static_cast<double>(ends.back()) / static_cast<double>(ends.size()),
                .worst_cycles = static_cast<double>(std::ranges::max(timed.sample_cycles)),
                .idle_power_mW = power_mW(costs_of(activity.idle), clock_MHz)};
  const double latency_ms = core.cycles / clock_MHz / 1e3;
  const double counted_cycles =
      whole > 0 ? static_cast<double>(activity.working.cycles) / whole : core.cycles;
  core.parts = core_parts(costs_of(activity.working), counted_cycles, latency_ms);
  const Design unscaled{.latency_ms = latency_ms, .latency_basis = {}, .parts = core.parts};
  const NodeScaling scaling(basis.technology, cells.supply_V());
  method = {{"library", cells.name()},
            {"node_nm", basis.technology.cell_node_nm},
            {"supply_V", cells.supply_V()},
            {"lanes", variant.lanes()},
            {"clock_MHz", clock_MHz},
            {"meets_clock",
             analyse_timing(gates.netlist(), cells, basis.technology.ram, clock_MHz).slack_ns >= 0},
            {"cycles", std::llround(core.cycles)},
            {"timed_samples", ends.size()},
            {"gate_samples", whole},
            {"gate_cycles", activity.working.cycles},
            {"area_mm2", unscaled.area_mm2()},
            {"power_mW", unscaled.power_mW()},
            {"idle_power_mW", core.idle_power_mW},
            {"area_scaling", scaling.area},
            {"energy_scaling", scaling.energy}};
  return core;
}

}  // namespace neuristor
