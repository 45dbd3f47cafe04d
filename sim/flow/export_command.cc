#include "neuristor/flow/export_command.h"

#include <vector>

#include "neuristor/export/npz.h"
#include "neuristor/export/spice.h"
#include "neuristor/flow/provenance.h"
#include "neuristor/network/simulator.h"

namespace neuristor {
namespace {

Json output_voltages(const Chip& chip, const std::vector<float>& inputs) {
  Network network = chip.analog_network();
  network.read_variance.clear();
  const Circuit& circuit = network.circuit;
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

}  // namespace

Json export_command(const RunQuery& query, ExportOptions options, const Context& context) {
  if (options.format != "npz" && options.format != "spice") {
    throw Error("--to is {}, expected npz or spice", options.format);
  }
  const RunFolder folder = RunFolder::open(query.run);
  TrainedRun run(folder, experiment_with(folder, query.overrides), context);
  const WireSettings& wires = run.experiment().tiles.wires;
  const bool is_npz = options.format == "npz";
  if (!is_npz && run.experiment().has_threshold_neurons()) {
    throw Error("{}: threshold neurons are digital, and have no netlist; use --to npz",
                query.run.string());
  }
  if (options.out.path.empty()) {
    options.out.path = folder.path() / (is_npz ? "tiles.npz" : "chip.cir");
  }
  Json result = identity_of(folder, run.experiment(), Level::kCrossbar);
  result["path"] = options.out.path.string();
  if (is_npz) {
    options.out.write(chip_to_npz(run.chip(), wires));
    return result;
  }
  const ImageSet images = load_test_images(run.experiment(), 0);
  if (options.image >= images.size()) {
    throw Error("--image is {}, but the test set has {} images", options.image, images.size());
  }
  const std::vector<float> inputs = images.inputs(options.image);
  options.out.write(chip_to_spice(run.chip(), wires, inputs));
  result["image"] = options.image;
  result.update(output_voltages(run.chip(), inputs));
  return result;
}

}  // namespace neuristor
