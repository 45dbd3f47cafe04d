#include "tb/support/learner_examples.h"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>

#include "model/backend/fixed/threshold_datapath.h"
#include "model/base/files.h"
#include "model/events/event_frames.h"
#include "model/frontend/toml/toml_network.h"
#include "tb/support/examples.h"

namespace neuristor {
namespace {

Experiment learning_example(std::vector<int> layers, int steps) {
  Experiment experiment;
  experiment.circuit.layers = std::move(layers);
  experiment.circuit.steps = steps;
  experiment.learn.level = Level::kFixed;
  experiment.learn.epochs = 1;
  experiment.fixed = kWidestWords;
  experiment.learn.control_shift = 3;
  experiment.tiles.device.model = "linear";
  return experiment;
}

}  // namespace

Dataset example_recordings(int count, int classes, int steps, int pool, std::uint64_t seed) {
  const TemporaryFolder folder;
  Random random = test_random(seed);
  const int band = 34 / classes;
  for (int sample = 0; sample < count; ++sample) {
    const int label = sample % classes;
    std::string bytes;
    for (int time_us = 0; time_us < steps * 1000; time_us += random.integer(1, 100)) {
      const int y = random.integer(0, 1) == 0 ? random.integer(0, 33)
                                              : (label * band) + random.integer(0, band - 1);
      for (const int byte :
           {random.integer(0, 33), y, (random.integer(0, 1) << 7) | (time_us >> 16), time_us >> 8,
            time_us}) {
        bytes += static_cast<char>(byte);
      }
    }
    const fs::path path = folder.path() / fmt::format("Train/{}/{:05}.bin", label, sample);
    make_folders(path.parent_path());
    write_file_atomically(path, bytes);
  }
  DataSettings data;
  data.path = folder.path();
  return frames_of(load_events(data, Split::kTrain, {.bins = steps, .pool = pool}), 1);
}

Experiment threshold_example(const std::vector<int>& layers, int steps) {
  Experiment experiment = learning_example(layers, steps);
  experiment.circuit.layers.insert(experiment.circuit.layers.begin(), 162);
  experiment.neuron_kind = NeuronKind::kThreshold;
  experiment.events.pool = 4;
  experiment.threshold = {
      .classes = 3, .tau_p_ms = 3, .tau_q_ms = 2, .full_rate_hz = 500, .burn_in_ms = 2};
  experiment.learn.event_rate_hz = 200;
  return experiment;
}

Experiment retuning_example(const std::vector<int>& layers, int steps) {
  Experiment experiment = learning_example(layers, steps);
  experiment.circuit = example_network(layers, steps).circuit;
  experiment.learn.event_rate_hz = 0;
  experiment.learn.box_low = {-500};
  experiment.learn.box_high = {500};
  experiment.learn.margin_mV = 100;
  experiment.learn.learning_rate = {0.01};
  return experiment;
}

LearnerExample::LearnerExample(const Experiment& settings, int samples,
                               const std::function<void(RulePlan&)>& adjust)
    : schedule(settings.learn, samples, settings.seed) {
  const NetworkGraph graph = network_of(settings);
  const Weights weights = graph.initial_weights(settings.seed);
  const Dataset data =
      settings.has_threshold_neurons()
          ? example_recordings(samples, settings.threshold.classes, graph.steps,
                               settings.events.pool, settings.seed)
          : example_images(samples, graph.input.size, graph.layers.back().size, settings.seed);
  const MappedNetwork chip = map(graph, weights, settings.tiles, data, 1, settings.seed);
  RulePlan plan = graph.rule->plan(weights, chip);
  adjust(plan);
  CoreProgram program = quantise(graph, chip, settings.core_words());
  program.lanes = settings.core.lanes;
  program.pulse_cycles = 3;
  learner =
      graph.rule->learner({{std::move(plan), chip, settings.tiles, settings.learn, settings.fixed},
                           program,
                           chip.noise,
                           data});
}

LockstepResult LearnerExample::learn_in_lockstep(LearningPlan plan) {
  plan.training_steps = schedule.training_steps();
  LearningLockstep lockstep(*learner, schedule, plan);
  for (int index = 0; !lockstep.is_over(); ++index)
    lockstep.check(learner->train_step(schedule.at(index), 1));
  return lockstep.result();
}

}  // namespace neuristor
