#include "sim/flow/eval/evaluation.h"

#include <optional>
#include <vector>
#include "model/backend/fixed/resolution.h"
#include "model/frontend/samples.h"
#include "sim/flow/eval/doubts.h"

namespace neuristor {

Evaluation evaluate(TrainedRun& run, Level level, const Dataset& samples) {
  const NetworkGraph& graph = run.graph();
  const std::optional<InputLayout> layout = stepwise_input(run.experiment());
  std::vector<std::vector<std::vector<float>>> outputs(layout ? samples.size() : 0);
  Observer observer;
  if (layout) {
    observer.on_output = [&](int sample, int /*step*/, std::span<const float> values) {
      outputs[sample].emplace_back(values.begin(), values.end());
    };
  }
  Evaluation result = Backend::at(level).run(
      run, samples, observer, run.context().begin(fmt::format("{} level", name_of(level))));

  if (level >= Level::kFixed && graph.ranges == Ranges::kBounded) {
    warn_of_saturations(graph, result.ranges);
    warn_of_coarse_converters(graph, run.chip(), run.program(), samples);
  }
  doubt_silence(level, result.silent, samples.size(), graph.silence, graph.silence_advice);
  if (layout) {
    outputs.resize(answered_samples(result.classes, samples));
    result.details["output"] =
        layout->has_sample_axis || outputs.empty() ? Json(outputs) : Json(outputs[0]);
  }
  return result;
}

std::size_t answered_samples(std::span<const int> classes, const Dataset& samples) {
  if (!samples.streams) return classes.size();
  std::size_t count = 0;
  for (std::size_t end = 0; const int steps : samples.lengths)
    count += (end += steps) <= classes.size() ? 1 : 0;
  return count;
}

double checked_accuracy(Level level, std::span<const int> classes, const Dataset& samples) {
  doubt_accuracy(level, classes, samples.targets(), samples.size());
  return accuracy_of(classes, samples);
}

Json test_samples_to_json(const Dataset& samples) {
  Json result{{"samples", samples.size()}};
  if (samples.streams) result["steps"] = samples.lengths;
  if (samples.was_trained_on) result["tested_on"] = "training";
  return result;
}

}  // namespace neuristor
