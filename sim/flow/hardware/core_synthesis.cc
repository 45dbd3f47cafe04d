#include "sim/flow/hardware/core_synthesis.h"

#include <algorithm>

#include "model/store/technology_file.h"
#include "sim/eda/gates/timing.h"
#include "sim/flow/hardware/cost_target.h"

namespace neuristor {
namespace {

Json blocks_to_json(const std::vector<BlockCost>& blocks, const Timing& timing) {
  Json list = Json::array();
  for (std::size_t index = 0; const BlockCost& block : blocks) {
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

}  // namespace

Technology technology_of(const Experiment& experiment) {
  Technology technology;
  read_technology(bundled("model/cost/technology.toml"), technology);
  if (!experiment.cost.technology.empty()) read_technology(experiment.cost.technology, technology);
  if (!experiment.cost.liberty.empty()) technology.liberty = experiment.cost.liberty;
  return technology;
}

CellLibrary cells_of(const Technology& technology) {
  if (technology.liberty.filename() == "osu018_stdcells.lib" && !fs::exists(technology.liberty)) {
    throw Error("{}: no such file; on Debian, run: apt-get install qflow-tech-osu018",
                technology.liberty.string());
  }
  return CellLibrary(technology.liberty);
}

Netlist synthesize_core(const CoreVariant& variant, const CellLibrary& cells,
                        const Context& context, const fs::path& rtl, const std::string& top) {
  const CoreChoice core{.rtl = rtl.empty() ? bundled_rtl() : rtl, .on_build = [&] {
                          context.note("synthesizing this variant of the RTL, once");
                        }};
  return synthesize(core, variant, cells, top);
}

Json synth_command(const RunQuery& query, const SynthOptions& options, const Context& context) {
  CostTarget target(query, readers_at(Level::kFixed) | reader::kSynthesis, context);
  const Experiment& experiment = target.run().experiment();
  refuse_if(target.run().graph().obstacles.rtl);
  const Technology technology = technology_of(experiment);
  const CellLibrary cells = cells_of(technology);
  const CoreVariant variant = variant_for(target.run().program());
  const Netlist netlist = synthesize_core(variant, cells, context, options.rtl);
  const double clock_MHz = experiment.core.clock_MHz;
  const Timing timing = analyse_timing(netlist, cells, technology.ram, clock_MHz);
  const Json blocks =
      blocks_to_json(block_costs(netlist, cells.supply_V(), technology.ram), timing);

  Json result{{"library", cells.name()},
              {"lanes", variant.lanes()},
              {"clock_MHz", clock_MHz},
              {"slack_ns", timing.slack_ns},
              {"cells", total<int>(blocks, "cells")},
              {"flip_flops", total<int>(blocks, "flip_flops")},
              {"clock_gates", total<int>(blocks, "clock_gates")},
              {"logic_mm2", total<double>(blocks, "logic_mm2")},
              {"ram_bits", total<std::int64_t>(blocks, "ram_bits")},
              {"ram_mm2", total<double>(blocks, "ram_mm2")},
              {"blocks", blocks}};
  for (const auto& [name, value] : variant.parameters()) result["parameters"][name] = value;
  if (!options.out.path.empty()) {
    Files files = timing_files(netlist, cells, technology.ram, clock_MHz);
    files["worst-path.txt"] = timing.worst_path;
    files["report.json"] = pretty_json(result);
    options.out.write_folder(files);
    result["path"] = options.out.path.string();
  }
  if (timing.slack_ns < 0) {
    result["failure"] =
        fmt::format("the core misses {:g} MHz by {:.3f} ns", clock_MHz, -timing.slack_ns);
  }
  return result;
}

}  // namespace neuristor
