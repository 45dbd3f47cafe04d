#include "sim/flow/hardware/core_synthesis.h"

#include "model/store/technology_file.h"
#include "sim/eda/layout/placement_picture.h"

namespace neuristor {

Technology technology_of(const Experiment& experiment) {
  return load_technology(experiment.cost.technology);
}

bool has_built_in_cells(const Experiment& experiment, const Technology& technology) {
  return experiment.cost.liberty.empty() && technology.liberty.empty();
}

Pdk pdk_of(const Experiment& experiment) {
  return load_pdk(experiment.cost.liberty, experiment.cost.technology);
}

RamKit rams_of(const Experiment& experiment) {
  const Technology technology = technology_of(experiment);
  const double clock_MHz = experiment.core.clock_MHz;
  if (has_built_in_cells(experiment, technology))
    return {{technology.ram.macros(true), clock_MHz}, kFittedProcess};
  const Pdk pdk = pdk_of(experiment);
  return {pdk.rams(clock_MHz), pdk.process};
}

Netlist synthesize_core(const CoreVariant& variant, const Pdk& pdk, double clock_MHz,
                        const Context& context, const fs::path& rtl, const std::string& top) {
  const CoreChoice core{.rtl = rtl.empty() ? bundled_rtl() : rtl, .on_build = [&] {
                          context.note("synthesizing this variant of the RTL, once");
                        }};
  return synthesize(core, variant, pdk, clock_MHz, top);
}

Layout build_core(const CoreVariant& variant, const Pdk& pdk, double clock_MHz,
                  const Context& context, const fs::path& rtl) {
  return lay_out(synthesize_core(variant, pdk, clock_MHz, context, rtl), pdk,
                 [&] { context.note("placing its cells, once"); });
}

Json layout_to_json(const Layout& layout, const Pdk& pdk) {
  return {{"library", pdk.typical.name()},
          {"timing_library", pdk.slow.name()},
          {"node_nm", pdk.process.node_nm},
          {"supply_V", pdk.process.supply_V},
          {"wires", layout.placement ? "placed" : "modelled"},
          {"wire_mm", layout.wire_um * 1e-3},
          {"rams", pdk.has_own_rams ? "library" : "modelled"},
          {"area_mm2", layout.area_um2 * 1e-6}};
}

Files layout_files(const Layout& layout, const Pdk& pdk, double clock_MHz) {
  Files files = timing_files(layout, pdk, clock_MHz);
  for (const CellLibrary* corner : {&pdk.typical, &pdk.slow}) {
    for (const CellReader* file : corner->files_with(layout.netlist.types)) {
      if (file->made_name().empty()) continue;
      files[file->made_name()] = file->text();
    }
  }
  if (layout.placement)
    files["placement.svg"] = placement_to_svg(layout.netlist, *layout.placement);
  return files;
}

}  // namespace neuristor
