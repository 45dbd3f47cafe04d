#include "sim/flow/hardware/core_cost.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/warning.h"
#include "model/golden/program_tiles.h"
#include "model/store/technology_file.h"
#include "sim/eda/estimate/quick_estimate.h"
#include "sim/eda/gates/gate_build.h"
#include "sim/eda/layout/buffering.h"
#include "sim/eda/lockstep/bench.h"
#include "sim/eda/power/block_costs.h"
#include "sim/eda/power/saif.h"
#include "sim/flow/hardware/core_synthesis.h"

namespace neuristor {
namespace {

// The samples, one at a time, on the golden model. A large network gets only as many as take so
// many updates.
struct TimedSamples {
  TimedSamples(TrainedRun& run, const Dataset& samples, const Technology& technology,
               std::int64_t most_updates)
      : variant(variant_for(run.program())), tiles(run.program()) {
    const CoreProgram& program = run.program();
    std::int64_t updates = 0;
    for (const ProgramLayer& layer : program.layers)
      updates += std::int64_t{layer.wiring.neurons.size()} * samples.steps(0, program.steps);
    tiles.set_conversion_cycles(conversion_cycles_of(run, technology));
    batch.host = host_plan_for(program, input_codes_of(run, samples));
    batch.host.is_calm = true;
    batch.host.samples =
        static_cast<int>(std::clamp<std::int64_t>(most_updates / updates, 1, samples.size()));
    golden = run_golden(batch, variant, tiles);
  }

  // It has no parts yet.
  [[nodiscard]] CoreCost cost(const Process& process, double clock_MHz) const {
    return {process, clock_MHz, golden.mean_cycles(),
            static_cast<double>(std::ranges::max(golden.sample_cycles))};
  }

  CoreVariant variant;
  ProgramTiles tiles;
  BatchPlan batch;
  GoldenRun golden;
};

Json method_of(const CoreCost& core, const TimedSamples& timed, const Technology& technology) {
  const Design unscaled{
      .latency_ms = core.cycles / core.clock_MHz / 1e3, .latency_basis = {}, .parts = core.parts};
  const NodeScaling scaling(core.process, technology.chip);
  return {
      {"node_nm", core.process.node_nm},     {"supply_V", core.process.supply_V},
      {"lanes", timed.variant.lanes()},      {"clock_MHz", core.clock_MHz},
      {"cycles", std::llround(core.cycles)}, {"timed_samples", timed.golden.sample_cycles.size()},
      {"area_mm2", unscaled.area_mm2()},     {"power_mW", unscaled.power_mW()},
      {"energy_uJ", unscaled.energy_uJ()},   {"area_scaling", scaling.area},
      {"energy_scaling", scaling.energy}};
}

std::vector<Part> core_parts(const Layout& layout, const Pdk& pdk,
                             std::span<const BlockPower> powers, double counted_ms) {
  const Spreads& spreads = pdk.technology.spreads;
  const std::string logic =
      fmt::format("{}cells, {} wires and counted toggles",
                  pdk.is_built_in ? "estimated: fitted " : "simulated: the library's ",
                  layout.placement ? "placed" : "modelled");
  std::vector<Part> parts;
  for (const char* name : {"neurons", "control", "writes", "clock_tree"})
    parts.push_back({name, 0, 0, logic, spreads.logic});
  Part glitches{"glitches", 0, 0,
                "estimated: the further toggles of some cycles, with each cell's delay",
                spreads.logic};
  Part memory{"memory", 0, 0,
              fmt::format("{} macros, and their counted accesses",
                          pdk.has_own_rams ? "simulated: the library's" : "estimated: modelled"),
              spreads.ram};
  Part spacing{"spacing", layout.area_um2 * 1e-6, 0,
               "estimated: the room for wires between the cells", spreads.logic};
  for (std::size_t index = 0; const BlockSize& block : block_sizes(layout.netlist)) {
    const BlockPower& power = powers[index++];
    std::string name = block.name.starts_with("neurons") ? "neurons" : "control";
    if (block.name == "learner") name = "writes";
    if (block.name == kClockTreeBlock) name = block.name;
    Part& part = *std::ranges::find(parts, name, &Part::name);
    part.area_mm2 += block.logic_um2 * 1e-6;
    part.energy_uJ += (power.logic_mW() - power.glitches_mW) * counted_ms;
    glitches.energy_uJ += power.glitches_mW * counted_ms;
    memory.area_mm2 += block.ram_um2 * 1e-6;
    memory.energy_uJ += power.ram_mW * counted_ms;
    spacing.area_mm2 -= (block.logic_um2 + block.ram_um2) * 1e-6;
  }
  spacing.area_mm2 = std::max(spacing.area_mm2, 0.0);
  parts.insert(parts.end(), {glitches, memory, spacing});
  return parts;
}

BlockPower sum_of(std::span<const BlockPower> powers) {
  BlockPower sum;
  for (const BlockPower& power : powers) sum += power;
  return sum;
}

CoreActivity count_toggles(TimedSamples& timed, const GateBuild& gates, int samples,
                           int most_cycles) {
  const TemporaryFolder folder;
  BatchPlan batch = timed.batch;
  batch.host.samples = samples;
  batch.last_cycle = timed.golden.setup_cycles + most_cycles - 1;
  batch.coverage_path = folder.path() / "activity";
  if (const BatchResult result = run_apart(batch, gates, timed.tiles); result.mismatch) {
    throw Error(
        "the core differs from the golden model in {}, so it has no cost; see verify --gates",
        result.mismatch->differences.front().signal);
  }
  return read_activity(batch.coverage_path);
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

CostedCore cost_from_gates(TrainedRun& run, const Dataset& samples, const OutputFile& out) {
  constexpr std::int64_t kMostUpdates = 4'000'000;
  const Experiment& experiment = run.experiment();
  const double clock_MHz = experiment.core.clock_MHz;
  const Pdk pdk = pdk_of(experiment);
  TimedSamples timed(run, samples, pdk.technology, kMostUpdates);
  const Layout layout = build_core(timed.variant, pdk, clock_MHz, run.context());
  const std::vector<NetTiming> nets = propagate_slews(layout, pdk);
  std::vector<double> delays_ns(nets.size());
  std::ranges::transform(nets, delays_ns.begin(), &NetTiming::delay_ns);

  // A sample's parts differ in power, so only whole ones are counted, unless none fits.
  std::vector<std::int64_t> ends = timed.golden.sample_cycles;
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  const auto whole =
      static_cast<int>(std::ranges::upper_bound(ends, experiment.cost.gate_cycles) - ends.begin());
  run.context().note("counting the toggles of the core's gates");
  const CoreActivity activity =
      count_toggles(timed, GateBuild(timed.variant, layout.netlist, delays_ns), std::max(whole, 1),
                    experiment.cost.gate_cycles);
  const auto powers_in = [&](const GateActivity& part) {
    return block_powers(layout, nets, part, pdk.process.supply_V, clock_MHz);
  };
  const std::vector<BlockPower> working = powers_in(activity.working);
  const BlockPower idle = sum_of(powers_in(activity.idle));

  CostedCore core{timed.cost(pdk.process, clock_MHz), layout_to_json(layout, pdk)};
  const double counted_cycles =
      whole > 0 ? static_cast<double>(activity.working.cycles) / whole : core.cost.cycles;
  core.cost.idle_power_mW = idle.logic_mW() + idle.ram_mW;
  core.cost.parts = core_parts(layout, pdk, working, counted_cycles / clock_MHz / 1e3);
  const double slack_ns = analyse_timing(layout, pdk, clock_MHz).slack_ns;
  if (slack_ns < 0) warn("the core does not meet core.clock_MHz; see synth");
  const BlockPower sum = sum_of(working);
  core.method.update(method_of(core.cost, timed, pdk.technology));
  core.method.update({{"method", "gates"},
                      {"meets_clock", slack_ns >= 0},
                      {"slack_ns", slack_ns},
                      {"gate_samples", whole},
                      {"gate_cycles", activity.working.cycles},
                      {"idle_power_mW", core.cost.idle_power_mW},
                      {"counted_power_mW",
                       {{"internal", sum.internal_mW},
                        {"pins", sum.pins_mW},
                        {"wires", sum.wires_mW},
                        {"leakage", sum.leakage_mW},
                        {"glitches", sum.glitches_mW},
                        {"ram", sum.ram_mW}}}});
  if (!out.path.empty()) {
    Files files = layout_files(layout, pdk, clock_MHz);
    files["activity.saif"] = activity_to_saif(layout.netlist, activity.working, clock_MHz);
    out.write_folder(files);
  }
  return core;
}

CostedCore quick_core_cost(TrainedRun& run, const Dataset& samples) {
  constexpr std::int64_t kMostUpdates = 100'000;
  const Experiment& experiment = run.experiment();
  Technology technology = technology_of(experiment);
  if (!has_built_in_cells(experiment, technology)) {
    warn("the quick estimate is for the built-in cells, so it does not use your library");
    technology.ram = load_technology({}).ram;
  }
  const TimedSamples timed(run, samples, technology, kMostUpdates);
  const double clock_MHz = experiment.core.clock_MHz;
  const QuickEstimate estimate =
      estimate_quickly(timed.variant, run.program(), timed.golden, technology, clock_MHz);
  CostedCore core{timed.cost(kFittedProcess, clock_MHz), {}};
  core.cost.parts = estimate.parts;
  core.method = method_of(core.cost, timed, technology);
  core.method.update({{"method", "quick"},
                      {"area_terms", estimate.area_terms},
                      {"energy_terms", estimate.energy_terms}});
  return core;
}

}  // namespace neuristor
