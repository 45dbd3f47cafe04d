#include "sim/flow/hardware/synth_command.h"

#include <algorithm>

#include "model/frontend/samples.h"
#include "model/golden/program_tiles.h"
#include "sim/eda/gates/gate_build.h"
#include "sim/eda/lockstep/bench.h"
#include "sim/eda/power/block_costs.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/cost_target.h"

namespace neuristor {
namespace {

Json blocks_to_json(const std::vector<BlockSize>& blocks, const Timing& timing) {
  Json list = Json::array();
  for (std::size_t index = 0; const BlockSize& block : blocks) {
    list.push_back({{"block", block.name},
                    {"cells", block.cells},
                    {"flip_flops", block.flip_flops},
                    {"clock_gates", block.clock_gates},
                    {"logic_mm2", block.logic_um2 * 1e-6},
                    {"ram_bits", block.ram_bits},
                    {"ram_mm2", block.ram_um2 * 1e-6}});
    if (const auto slack_ns = timing.block_slacks_ns[index++]) list.back()["slack_ns"] = *slack_ns;
  }
  std::ranges::sort(list.get_ref<Json::array_t&>(), {},
                    [](const Json& block) { return block["block"].get<std::string>(); });
  return list;
}

template <typename Number>
Number total(const Json& blocks, const char* key) {
  Number sum = 0;
  for (const Json& block : blocks) sum += block[key].get<Number>();
  return sum;
}

// On random input, so that it needs no data. Gates are slow, so a long sample is cut short.
Json check_netlist(TrainedRun& run, const GateBuild& gates) {
  constexpr int kWorkingCycles = 10'000;
  constexpr int kCyclesPerWrite = 4;
  const CoreProgram& program = run.program();
  LockstepPlan plan = plan_lockstep(run.experiment(), run.context());
  plan.samples = kSamplesPerBatch;
  plan.input_codes =
      input_codes_of(run, stand_in(run.experiment(), CostInput::kRandom, plan.samples));
  BatchPlan batch = plan_batch(program, plan, 0);
  batch.last_cycle = power_of_2(gates.variant().row_bits) +
                     (kCyclesPerWrite * std::ssize(batch.host.configuration)) + kWorkingCycles;
  ProgramTiles tiles(program);
  const BatchResult checked = run_apart(batch, gates, tiles);
  Json result{{"cycles", checked.cycles},
              {"samples", checked.sample_cycles.size()},
              {"mismatches", checked.mismatch ? checked.mismatch->differences.size() : 0}};
  if (checked.mismatch) result["first_mismatch"] = mismatch_to_json(*checked.mismatch);
  return result;
}

}  // namespace

Json synth_command(const RunQuery& query, const SynthOptions& options, const Context& context) {
  CostTarget target(query, readers_at(Level::kFixed) | reader::kSynthesis, context);
  const Experiment& experiment = target.run().experiment();
  refuse_if(target.run().graph().obstacles.rtl);
  const Pdk pdk = pdk_of(experiment);
  const double clock_MHz = experiment.core.clock_MHz;
  const CoreVariant variant = variant_for(target.run().program());
  const Layout layout = build_core(variant, pdk, clock_MHz, context, options.rtl);
  const Timing timing = analyse_timing(layout, pdk, clock_MHz);
  const Json blocks = blocks_to_json(block_sizes(layout.netlist), timing);

  Json result = layout_to_json(layout, pdk);
  result.update({{"lanes", variant.lanes()},
                 {"clock_MHz", clock_MHz},
                 {"slack_ns", timing.slack_ns},
                 {"cells", total<int>(blocks, "cells")},
                 {"flip_flops", total<int>(blocks, "flip_flops")},
                 {"clock_gates", total<int>(blocks, "clock_gates")},
                 {"logic_mm2", total<double>(blocks, "logic_mm2")},
                 {"ram_bits", total<std::int64_t>(blocks, "ram_bits")},
                 {"ram_mm2", total<double>(blocks, "ram_mm2")},
                 {"macros", Json::object()},
                 {"blocks", blocks},
                 {"lockstep", check_netlist(target.run(), GateBuild(variant, layout.netlist))}});
  for (const Instance& cell : layout.netlist.cells) {
    const CellType& type = layout.netlist.type_of(cell);
    if (type.ram) result["macros"][type.name] = result["macros"].value(type.name, 0) + 1;
  }
  for (const auto& [name, value] : variant.parameters()) result["parameters"][name] = value;
  if (const Json& checked = result["lockstep"]; checked.contains("first_mismatch")) {
    const Json first = checked["first_mismatch"];
    result["failure"] =
        fmt::format("the netlist differs from the golden model in {}, in cycle {}",
                    first["differences"][0]["signal"].get<std::string>(), first["cycle"].dump());
  } else if (timing.slack_ns < 0) {
    result["failure"] =
        fmt::format("the core misses {:g} MHz by {:.3f} ns", clock_MHz, -timing.slack_ns);
  }
  if (!options.out.path.empty()) {
    Files files = layout_files(layout, pdk, clock_MHz);
    files["worst-path.txt"] = timing.worst_path;
    files["report.json"] = pretty_json(result);
    options.out.write_folder(files);
    result["path"] = options.out.path.string();
  }
  return result;
}

}  // namespace neuristor
