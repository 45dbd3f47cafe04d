#include "model/learning/local/training.h"

namespace neuristor {

void train(const LocalTraining& training, PlasticityRule& rule, WeightStore& weights,
           const Progress& progress) {
  const auto& [network, samples, epochs, probes] = training;
  const int write_period = network.settings.weights.write_every_steps;
  const std::int64_t training_steps = std::int64_t{epochs} * samples.size;
  SpikingSimulator simulator(network);
  for (std::int64_t training_step = 0; training_step < training_steps; ++training_step) {
    const Stimulus stimulus = samples.at(static_cast<int>(training_step % samples.size),
                                         static_cast<int>(training_step / samples.size));
    rule.start();
    const Response& response =
        simulator.run(stimulus, weights.read_uA(), [&](const StepEvents& events) {
          training.probes.record(training_step, events, weights.held_uA());
          rule.step(events, weights);
          if (write_period > 0 && (events.step + 1) % write_period == 0) weights.write();
        });
    rule.finish(stimulus, response, weights);
    weights.write();
    progress(training_step + 1, training_steps);
  }
}

}  // namespace neuristor
