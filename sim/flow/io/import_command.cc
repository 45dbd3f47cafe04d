#include "sim/flow/io/import_command.h"

#include <numeric>

#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "sim/flow/run/local_job.h"

namespace neuristor {

Json import_command(const NeuroPackFiles& files, const std::vector<std::string>& overrides,
                    OutputFile out) {
  auto [experiment, notes, synapses, spikes, steps] = import_neuropack(files);
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  check_experiment(experiment);
  warn_of_unread(overrides, readers_to_make(experiment, Level::kCrossbar), &experiment);
  static_cast<void>(LocalJob(experiment, {}));  // What would stop `run` stops this.

  // The experiment can then move together with its files.
  if (out.path.empty()) out.path = files.config.stem() += ".toml";
  for (std::string* path :
       {&experiment.data.path, &experiment.spiking.wiring.file, &experiment.spiking.test_stimuli}) {
    if (!path->empty()) *path = fs::proximate(*path, fs::absolute(out.path).parent_path());
  }
  out.write("# Imported from NeuroPack.\n" + to_toml(changes_from({}, experiment)));
  const std::vector<int>& layers = experiment.circuit.layers;
  return {{"path", out.path.string()},
          {"neurons", std::reduce(layers.begin(), layers.end())},
          {"layers", layers},
          {"synapses", synapses},
          {"spikes", spikes},
          {"steps", steps},
          {"neuron", experiment.circuit.neuron_model},
          {"rule", experiment.learn.rule},
          {"notes", notes}};
}

}  // namespace neuristor
