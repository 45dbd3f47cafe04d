#include "sim/flow/hardware/core_cost.h"

#include <algorithm>
#include <cmath>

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

std::vector<Part> parts_of(const std::vector<BlockCost>& blocks, double cycles, double latency_ms) {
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

}  // namespace

CoreCost measure_core(TrainedRun& run, const Dataset& samples, const CostBasis& basis,
                      Json& method) {
  const Experiment& experiment = run.experiment();
  const CoreProgram& program = run.program();
  const CoreVariant variant = variant_for(program);
  const double clock_MHz = experiment.core.clock_MHz;
  const CellLibrary cells = cells_of(basis.technology);

  ProgramTiles tiles(program);
  std::vector<int> conversion_cycles;
  conversion_cycles.reserve(basis.chip.layers.size());
  for (const MappedLayer& layer : basis.chip.layers) {
    conversion_cycles.push_back(
        static_cast<int>(std::ceil(conversion_us(basis, layer.tiles) * clock_MHz)));
  }
  tiles.set_conversion_cycles(conversion_cycles);
  BatchPlan batch;
  batch.host = host_plan_for(program, input_codes_of(run, samples));
  batch.host.is_calm = true;
  batch.host.samples = 1;
  const BatchResult timed =
      run_checked(batch, *plan_lockstep(experiment, run.context()).core.build(variant), tiles);
  const std::int64_t cycles = timed.sample_cycles.front();

  const GateBuild gates(variant, synthesize_core(variant, cells, run.context()));
  const TemporaryFolder folder;
  batch.host.samples = samples.size();
  batch.last_cycle = timed.cycles - cycles + experiment.cost.gate_cycles - 1;
  batch.coverage_path = folder.path() / "activity";
  run.context().note("counting the toggles of the core's gates");
  static_cast<void>(run_checked(batch, gates, tiles));
  const GateActivity activity = gates.read_activity(batch.coverage_path);

  CoreCost core{cells.supply_V(), clock_MHz, static_cast<double>(cycles), {}};
  const double latency_ms = core.cycles / clock_MHz / 1e3;
  core.parts =
      parts_of(block_costs(gates.netlist(), cells.supply_V(), basis.technology.ram, activity),
               core.cycles, latency_ms);
  const Design unscaled{.latency_ms = latency_ms, .latency_basis = {}, .parts = core.parts};
  const NodeScaling scaling(basis.technology, cells.supply_V());
  method = {{"library", cells.name()},
            {"node_nm", basis.technology.cell_node_nm},
            {"supply_V", cells.supply_V()},
            {"lanes", variant.lanes()},
            {"clock_MHz", clock_MHz},
            {"meets_clock",
             analyse_timing(gates.netlist(), cells, basis.technology.ram, clock_MHz).slack_ns >= 0},
            {"cycles", cycles},
            {"gate_cycles", activity.cycles},
            {"area_mm2", unscaled.area_mm2()},
            {"power_mW", unscaled.power_mW()},
            {"area_scaling", scaling.area},
            {"energy_scaling", scaling.energy}};
  return core;
}

}  // namespace neuristor
