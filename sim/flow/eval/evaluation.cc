#include "sim/flow/eval/evaluation.h"

#include <functional>
#include <numeric>
#include <optional>
#include <vector>
#include "model/backend/fixed/resolution.h"
#include "model/frontend/samples.h"
#include "sim/flow/eval/doubts.h"

namespace neuristor {

namespace {

using Steps = std::vector<std::vector<float>>;

// Every output of a network, by its name, as samples by steps by values.
class OutputRecorder {
 public:
  // Borrows the graph. The observer borrows the recorder.
  OutputRecorder(const NetworkGraph& graph, int samples, Observer& observer)
      : graph_(graph), main_(samples), others_(graph.other_outputs.size()) {
    observer.on_output = [this](int sample, int /*step*/, std::span<const float> values) {
      main_[sample].emplace_back(values.begin(), values.end());
    };
    if (others_.empty()) return;
    observer.neurons.resize(graph.layers.size());
    for (const OtherOutput& output : graph.other_outputs) {
      std::vector<int>& neurons = observer.neurons[output.layer];
      neurons.resize(graph.layers[output.layer].size);
      std::iota(neurons.begin(), neurons.end(), 0);
    }
    observer.on_step = std::bind_front(&OutputRecorder::take_states, this);
  }

  void add_to(Json& details, std::size_t samples, bool has_sample_axis) {
    const auto to_json = [&](std::vector<Steps>& output) {
      output.resize(samples);
      return has_sample_axis || output.empty() ? Json(output) : Json(output[0]);
    };
    details["output"] = to_json(main_);
    if (others_.empty()) return;
    details["outputs"][graph_.output.value_or(graph_.layers.back()).name] = details["output"];
    for (int index = 0; const OtherOutput& output : graph_.other_outputs)
      details["outputs"][output.name] = to_json(others_[index++]);
  }

 private:
  void take_states(int layer, int step, std::span<const NeuronState> states) {
    for (int index = 0; const OtherOutput& output : graph_.other_outputs) {
      std::vector<Steps>& own = others_[index++];
      if (output.layer != layer) continue;
      std::vector<float>& values = (step == 0 ? own.emplace_back() : own.back()).emplace_back();
      for (const NeuronState& state : states)
        values.push_back(static_cast<float>(graph_.layers[layer].output_of(state)));
    }
  }

  const NetworkGraph& graph_;
  std::vector<Steps> main_;
  std::vector<std::vector<Steps>> others_;
};

}  // namespace

Evaluation evaluate(TrainedRun& run, Level level, const Dataset& samples) {
  const NetworkGraph& graph = run.graph();
  const std::optional<InputLayout> layout = stepwise_input(run.experiment());
  Observer observer;
  std::optional<OutputRecorder> outputs;
  if (layout) outputs.emplace(graph, samples.size(), observer);
  Evaluation result = Backend::at(level).run(
      run, samples, observer, run.context().begin(fmt::format("{} level", name_of(level))));

  if (level >= Level::kFixed && graph.ranges == Ranges::kBounded) {
    warn_of_saturations(graph, result.ranges);
    warn_of_coarse_converters(graph, run.chip(), run.program(), samples);
  }
  doubt_silence(level, result.silent, samples.size(), graph.silence, graph.silence_advice);
  if (outputs)
    outputs->add_to(result.details, answered_samples(result.classes, samples),
                    layout->has_sample_axis);
  return result;
}

std::size_t answered_samples(std::span<const int> classes, const Dataset& samples) {
  if (!samples.streams) return classes.size();
  std::size_t count = 0;
  for (std::size_t end = 0; const int steps : samples.lengths)
    count += (end += steps) <= classes.size() ? 1 : 0;
  return count;
}

std::vector<double> accuracy_by_sample(std::span<const int> classes, const Dataset& samples) {
  const std::vector<int> targets = samples.targets();
  std::vector<double> accuracies(answered_samples(classes, samples));
  for (std::size_t sample = 0, first = 0; sample < accuracies.size(); ++sample) {
    const std::size_t count = samples.streams ? samples.lengths[sample] : 1;
    accuracies[sample] =
        score_of(classes.subspan(first, count), std::span(targets).subspan(first, count))
            .accuracy();
    first += count;
  }
  return accuracies;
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
