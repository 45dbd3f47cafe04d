#include "sim/flow/hardware/core_export.h"

#include <fmt/ranges.h>

#include <cmath>

#include "model/golden/program_tiles.h"
#include "sim/eda/lockstep/vectors.h"
#include "sim/flow/hardware/integration.h"
#include "sim/flow/hardware/verification.h"

namespace neuristor {
namespace {

std::string register_image(const CoreProgram& program) {
  std::string text = "// address_data: write these in order after reset\n";
  for (const RegisterWrite& write : configuration_for(program)) {
    text += fmt::format("{:03x}_{:08x}\n", write.address, write.data);
  }
  return text;
}

std::string tile_image(const Tile& tile, const ProgramLayer& layer) {
  const Eigen::ArrayXd steps_mV = layer.dac_step_mV(tile.inputs);
  const std::string step_mV = (steps_mV == steps_mV[0]).all()
                                  ? fmt::to_string(steps_mV[0])
                                  : fmt::format("for each row {}", fmt::join(steps_mV, " "));
  std::string text = fmt::format(
      "// {} rows of {} cells, in nS. A DAC step is {} mV, and an ADC step {} uA.\n"
      "// The input on each row: {}\n// The output of each ADC: {}\n",
      tile.rows(), tile.columns(), step_mV, layer.adc_step_uA, fmt::join(tile.inputs, " "),
      fmt::join(tile.outputs, " "));
  for (const auto& row : tile.conductance_uS.rowwise()) {
    for (const float cell_uS : row) text += fmt::format("{:08x} ", std::llround(cell_uS * 1e3));
    text.back() = '\n';
  }
  return text;
}

}  // namespace

Files core_files(TrainedRun& run) {
  refuse_if(run.graph().obstacles.rtl);
  const CoreProgram& program = run.program();
  Files files = rtl_files(bundled_rtl(), roomy_variant_for(program));
  files.merge(integration_files(run));
  std::vector<std::string> sources = listed_sources(files);
  // Some tools elaborate every module, and the wrapper would refuse these defaults.
  if (!variant_for(program).fits_released_ports()) std::erase(sources, "rtl/top/neuristor_core.sv");
  files["files.f"] = fmt::format("{}\n", fmt::join(sources, "\n"));
  files["rtl/neuristor.core"] = read_file(bundled("rtl/neuristor.core"), kBuildFileLimitBytes);
  files["neuristor_registers.h"] =
      read_file(bundled("rtl/include/neuristor_registers.h"), kBuildFileLimitBytes);
  files["registers.mem"] = register_image(program);
  for (std::size_t layer = 0; layer < program.layers.size(); ++layer) {
    for (const Tile& tile : run.chip().layers[layer].tiles.tiles) {
      files[fmt::format("tiles/layer{}_row{}_column{}.mem", layer, tile.block_row,
                        tile.block_column)] = tile_image(tile, program.layers[layer]);
    }
  }
  return files;
}

Files vector_files(TrainedRun& run, const Dataset& images, int first_sample) {
  Files files = core_files(run);
  const CoreProgram& program = run.program();
  const LockstepPlan plan = plan_lockstep(run.experiment(), run.context());
  BatchPlan batch;
  batch.host = host_plan_for(program, input_codes_of(run, images));
  batch.host.first_sample = first_sample;
  batch.host.samples = images.size() - first_sample;
  batch.host.stalls = {.seed = plan.seed, .batch = 0, .fraction = plan.stall_fraction};
  ProgramTiles tiles(program);
  files.merge(record_vectors(batch, *plan.core.build(roomy_variant_for(program)), tiles));
  return files;
}

}  // namespace neuristor
