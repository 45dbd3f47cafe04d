#include "sim/flow/io/export_command.h"

#include <vector>

#include <algorithm>
#include "model/export/npz.h"
#include "model/export/spice.h"
#include "model/frontend/samples.h"
#include "sim/flow/hardware/core_export.h"
#include "sim/flow/io/export_names.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

// Without read noise, which a netlist does not have.
Json output_voltages(TrainedRun& run, const Dataset& sample) {
  const NetworkGraph& graph = run.graph();
  std::vector<double> t_ms;
  std::vector<std::vector<double>> v_mV(graph.layers.back().size);
  const Observer observer{
      .on_output = [&](int /*sample*/, int step, std::span<const float> outputs) {
        t_ms.push_back((step + 1) * graph.step_us / 1e3);
        for (std::size_t output = 0; output < outputs.size(); ++output)
          v_mV[output].push_back(outputs[output]);
      }};
  MappedNetwork quiet = run.chip();
  for (MappedLayer& layer : quiet.layers) layer.tiles.read_variance_uS2 = {};
  static_cast<void>(run_samples(graph.kernel->engines(run.weights(), &quiet), sample, 1,
                                ignore_progress, observer));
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
  if (const std::string& obstacle = run.graph().obstacles.netlist; !obstacle.empty()) {
    throw Error("{}: {}", run.folder()->path().string(), obstacle);
  }
  const Experiment& experiment = run.experiment();
  const Dataset sample = images_through(run, options.image, 1).select({&options.image, 1});
  options.out.write(
      chip_to_spice(experiment.circuit, run.chip(), experiment.tiles, sample.inputs(0)));
  Json result{{"image", options.image}};
  result.update(output_voltages(run, sample));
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
    options.out.write(export_nir(folder, run.experiment(), result));
  } else if (format == "npz") {
    options.out.write(
        chip_to_npz(run.experiment().circuit.layers, run.chip(), run.experiment().tiles.wires));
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
