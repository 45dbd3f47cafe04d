#include "sim/flow/io/export_command.h"

#include <vector>

#include <algorithm>
#include "model/export/npz.h"
#include "model/export/spice.h"
#include "sim/flow/hardware/core_export.h"
#include "sim/flow/io/export_names.h"
#include "sim/flow/io/nir_commands.h"
#include "sim/flow/run/provenance.h"
#include "model/backend/lanes/simulator.h"

namespace neuristor {
namespace {

Json output_voltages(const MappedNetwork& chip, const std::vector<float>& inputs) {
  Network network = chip.analog_network();
  network.read_variance.clear();
  const NetworkConfig& circuit = network.circuit;
  std::vector<double> t_ms;
  std::vector<std::vector<double>> v_mV(circuit.classes());
  Simulator simulator(network);
  for (simulator.start({&inputs, 1}); simulator.step();) {
    t_ms.push_back(static_cast<double>(t_ms.size() + 1) * circuit.step_us / 1e3);
    for (int output = 0; output < circuit.classes(); ++output) {
      v_mV[output].push_back(simulator.v_mV(circuit.layer_count() - 1).at(output, 0));
    }
  }
  return {{"t_ms", t_ms}, {"v_mV", v_mV}};
}

// Up to the last of the `count` that start at --image, or all of them for 0.
Dataset images_through(const TrainedRun& run, int image, int count) {
  Dataset images = test_samples_or_random(run.experiment(), count == 0 ? 0 : image + count);
  if (image >= images.size()) {
    throw Error("--image is {}, but the test set has {} images", image, images.size());
  }
  return images;
}

Json export_spice(TrainedRun& run, const ExportOptions& options) {
  if (run.experiment().has_threshold_neurons()) {
    throw Error("{}: threshold neurons are digital, and have no netlist; use --to npz",
                run.folder().path().string());
  }
  if (const NetworkConfig& circuit = run.experiment().circuit;
      run.experiment().is_graph() || !circuit.is_dense() || !circuit.is_all_mif()) {
    throw Error("{}: only dense MIF networks have a netlist; use --to npz",
                run.folder().path().string());
  }
  const std::vector<float> inputs = images_through(run, options.image, 1).inputs(options.image);
  options.out.write(chip_to_spice(run.chip(), run.experiment().tiles.wires, inputs));
  Json result{{"image", options.image}};
  result.update(output_voltages(run.chip(), inputs));
  return result;
}

}  // namespace

Json export_command(const RunQuery& query, ExportOptions options, const Context& context) {
  const std::string& format = options.format;
  const auto* usual =
      std::ranges::find(kExportNames, format, [](auto entry) { return entry.first; });
  if (usual == kExportNames.end())
    throw Error("--to is {}, expected nir, npz, spice, rtl or vectors", format);
  const RunFolder folder = RunFolder::open(query.run);
  const Level on_chip = format == "npz" || format == "spice" ? Level::kCrossbar : Level::kRtl;
  const Level level = format == "nir" ? Level::kFloat : on_chip;
  TrainedRun run(folder, query.experiment_for(folder, readers_at(level)), context);
  if (options.out.path.empty()) {
    options.out.path = folder.path() / usual->second;
    options.out.run = folder.path();
  }
  Json result = identity_of(folder, run.experiment(), level);
  result["path"] = options.out.path.string();
  if (format == "nir") {
    options.out.write(export_nir(run, result));
  } else if (format == "npz") {
    options.out.write(chip_to_npz(run.chip(), run.experiment().tiles.wires));
  } else if (format == "spice") {
    result.update(export_spice(run, options));
  } else if (format == "rtl") {
    options.out.write_folder(core_files(run));
  } else {
    const Dataset images = images_through(run, options.image, query.samples.value_or(1));
    options.out.write_folder(vector_files(run, images, options.image));
    result["samples"] = images.size() - options.image;
  }
  return result;
}

}  // namespace neuristor
