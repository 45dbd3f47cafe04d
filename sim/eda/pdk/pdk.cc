#include "sim/eda/pdk/pdk.h"

#include <algorithm>
#include <array>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/store/technology_file.h"
#include "sim/eda/pdk/kit_files.h"
#include "sim/eda/pdk/made_cells.h"

namespace neuristor {
namespace {

// Liberty has no word for the node, so only a library's name can say.
double node_nm_of(const CellLibrary& library, const Technology& technology) {
  constexpr std::array<std::pair<std::string_view, double>, 10> kKnown{
      {{"neuristor_130nm", 130},
       {"sg13g2", 130},
       {"sky130", 130},
       {"gf180", 180},
       {"osu018", 180},
       {"osu035", 350},
       {"osu05", 500},
       {"gscl45nm", 45},
       {"nangateopencelllibrary", 45},
       {"asap7", 7}}};
  if (technology.cell_node_nm > 0) return technology.cell_node_nm;
  for (const auto& [start, node_nm] : kKnown) {
    if (lower_case(library.name()).starts_with(start)) return node_nm;
  }
  warn(
      "{}: the node of {} is not known, so it is taken as the tiles' {:g} nm; set cells.node_nm in "
      "the file that cost.technology names",
      library.first().library().place, library.name(), technology.chip.node_nm);
  return technology.chip.node_nm;
}

KitFiles files_of(const fs::path& liberty) {
  KitFiles kit;
  if (liberty.empty()) {
    kit.typical.push_back(built_in_cells(false));
    kit.slow.push_back(built_in_cells(true));
  } else if (fs::is_directory(liberty)) {
    kit = find_kit_files(liberty);
    if (kit.slow.empty())
      warn("{}: has no slow corner, so the typical one is timed", liberty.string());
  } else {
    kit.typical.push_back(parse_liberty(read_liberty_text(liberty), liberty));
  }
  return kit;
}

void complete(CellLibrary& library, const Pdk& pdk, bool is_slow) {
  if (!library.clock_gate()) library.add(stand_in_gate(library, is_slow));
  if (!pdk.has_own_rams) library.add(modelled_rams(pdk.technology.ram, library, is_slow));
}

}  // namespace

RamCatalogue Pdk::rams(double clock_MHz) const {
  const std::vector<RamMacro> timed = slow.rams();
  std::vector<RamMacro> macros;
  for (RamMacro& macro : typical.rams()) {
    const auto found = std::ranges::find(timed, macro.name, &RamMacro::name);
    if (found == timed.end()) continue;
    macro.access_ns = found->access_ns;
    macros.push_back(std::move(macro));
  }
  if (macros.empty())
    throw Error("{}: no RAM macro has both a typical and a slow corner",
                typical.first().library().place);
  return {std::move(macros), clock_MHz};
}

Pdk load_pdk(const fs::path& liberty, const fs::path& changes) {
  Pdk pdk{.typical = {}, .slow = {}, .process = {}, .technology = load_technology(changes)};
  const fs::path path = liberty.empty() ? pdk.technology.liberty : liberty;
  pdk.is_built_in = path.empty();
  if (pdk.is_built_in && pdk.technology.cell_node_nm > 0) {
    warn("{}: cells.node_nm is not used without a library of your own", changes.string());
    pdk.technology.cell_node_nm = 0;
  }
  KitFiles kit = files_of(path);
  for (LibertyFile& file : kit.typical) pdk.typical.add(std::move(file));
  for (LibertyFile& file : kit.slow) pdk.slow.add(std::move(file));
  for (const fs::path& file : kit.lefs) read_lef(file, pdk.outlines);
  if (!pdk.outlines.contains(pdk.typical.buffers().front().name)) pdk.outlines.clear();

  pdk.process = {node_nm_of(pdk.typical, pdk.technology), pdk.typical.supply_V()};
  pdk.technology = load_technology(changes, pdk.process);
  pdk.has_own_rams = !(kit.slow.empty() ? pdk.typical : pdk.slow).rams().empty();
  complete(pdk.typical, pdk, false);
  if (kit.slow.empty()) {
    pdk.slow = pdk.typical;
  } else {
    complete(pdk.slow, pdk, true);
  }
  return pdk;
}

}  // namespace neuristor
