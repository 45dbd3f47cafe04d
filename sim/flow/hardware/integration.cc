#include "sim/flow/hardware/integration.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/warning.h"
#include "model/golden/core_variant.h"
#include "sim/eda/layout/timing.h"
#include "sim/flow/hardware/cell_export.h"
#include "sim/flow/hardware/core_cost.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/driver_header.h"

namespace neuristor {
namespace {

std::string parameter_list(const CoreVariant& variant, std::string_view separator) {
  std::vector<std::string> items;
  for (const auto& [name, value] : variant.parameters())
    items.push_back(fmt::format(".{}({})", name, value));
  return fmt::to_string(fmt::join(items, separator));
}

// For neuristor_tiles.sv, which says what they hold.
Files tile_tables(TrainedRun& run, std::span<const int> conversion_cycles) {
  std::string layers =
      "// For each layer: rows, outputs, cycles to convert, and its first weight\n";
  std::string weights =
      "// ADC steps for each DAC step, as IEEE doubles: layer by layer, and row by row\n";
  Eigen::Index count = 0;
  for (std::size_t index = 0; const ProgramLayer& layer : run.program().layers) {
    const Eigen::MatrixXf& transfer_uS = run.chip().layers[index].tiles.transfer_uS;
    layers += fmt::format("{:08x} {:08x} {:08x} {:08x}\n", transfer_uS.cols(), transfer_uS.rows(),
                          conversion_cycles[index++], count);
    for (Eigen::Index entry = 0; const double each_uS : transfer_uS.reshaped()) {
      const double step_mV = layer.dac_step_mV[entry++ / transfer_uS.rows()];
      weights += fmt::format(
          "{:016x}\n", std::bit_cast<std::uint64_t>(each_uS * step_mV * 1e-3 / layer.adc_step_uA));
    }
    count += transfer_uS.size();
  }
  return {{"tiles/layers.mem", layers}, {"tiles/weights.mem", weights}};
}

std::string network_macros(const CoreProgram& program, const CoreVariant& variant,
                           std::string_view more_for_tiles) {
  int weights = 0;
  int most_outputs = 0;
  for (const ProgramLayer& layer : program.layers) {
    weights += layer.readout.inputs() * layer.readout.outputs();
    most_outputs = std::max(most_outputs, layer.readout.outputs());
  }
  return fmt::format(R"(// The parameters for this network:
//   neuristor_top #(`NEURISTOR_NETWORK) u_core (...);
//   neuristor_tiles #(`NEURISTOR_NETWORK, `NEURISTOR_TILES) u_tiles (...);
`define NEURISTOR_NETWORK \
  {}
`define NEURISTOR_TILES .Layers({}), .MostOutputs({}), .Weights({}), .TileRows({}){}
)",
                     parameter_list(variant, ", \\\n  "), program.layers.size(), most_outputs,
                     weights, program.layers[0].readout.block_rows(), more_for_tiles);
}

}  // namespace

Files integration_files(TrainedRun& run) {
  const CoreProgram& program = run.program();
  const CoreVariant variant = variant_for(program);
  const std::vector<int> conversion_cycles =
      conversion_cycles_of(run, technology_of(run.experiment()));
  if (run.experiment().converters.has_adc_errors() || run.chip().layers[0].tiles.bend_mV > 0) {
    warn(
        "neuristor_tiles.sv has linear cells and ideal ADCs, so its codes differ from the fixed "
        "level's; --to vectors has the real ones");
  }
  Files files = tile_tables(run, conversion_cycles);
  const fs::path sources = bundled("integration");
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(sources)) {
    if (!entry.is_regular_file()) continue;
    files[entry.path().lexically_relative(sources)] = read_file(entry.path(), kBuildFileLimitBytes);
  }
  files["neuristor.sdc"] = core_constraints(1e3 / run.experiment().core.clock_MHz);
  CellExport cells = program.has_programmer ? export_cells(run) : CellExport{};
  files.merge(cells.files);
  if (!program.has_programmer) files.erase("driver/neuristor_program.c");
  files["neuristor_network.svh"] = network_macros(program, variant, cells.tile_parameters);
  files["driver/neuristor_network.h"] = driver_header(run.experiment(), program, conversion_cycles);
  files["neuristor.rdl"] = fmt::format(
      "{}\naddrmap neuristor_network {{\n  neuristor_top #(\n    {}\n  ) core @ 0x000;\n}};\n",
      read_file(bundled("rtl/include/neuristor_top.rdl"), kBuildFileLimitBytes),
      parameter_list(variant, ",\n    "));
  return files;
}

}  // namespace neuristor
