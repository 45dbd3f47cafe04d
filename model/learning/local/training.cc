#include "model/learning/local/training.h"

namespace neuristor {

void teach(const Teaching& teaching, PlasticityRule& rule, WeightStore& weights,
           const Progress& progress) {
  const auto& [network, samples, epochs, probes] = teaching;
  const int write_period = network.settings.weights.write_every_steps;
  const std::int64_t lessons = std::int64_t{epochs} * samples.size;
  SpikingSimulator simulator(network);
  for (std::int64_t lesson = 0; lesson < lessons; ++lesson) {
    const Stimulus stimulus = samples.at(static_cast<int>(lesson % samples.size),
                                         static_cast<int>(lesson / samples.size));
    rule.start();
    const Response& response =
        simulator.run(stimulus, weights.read_uA(), [&](const Moment& moment) {
          teaching.probes.record(lesson, moment, weights.held_uA());
          rule.step(moment, weights);
          if (write_period > 0 && (moment.step + 1) % write_period == 0) weights.write();
        });
    rule.finish(stimulus, response, weights);
    weights.write();
    progress(lesson + 1, lessons);
  }
}

}  // namespace neuristor
