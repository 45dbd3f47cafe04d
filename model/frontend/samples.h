// The samples of an experiment, as its network takes them.
#pragma once

#include "model/data/dataset.h"
#include "model/frontend/toml/experiment.h"

namespace neuristor {

// Images, or the frames of event data. The first `samples`, or all for 0. Each throws an Error if
// they do not fit the network.
[[nodiscard]] Dataset load_test_samples(const Experiment& experiment, int samples);
[[nodiscard]] TrainingSplit load_training_split(const Experiment& experiment);

// Random input has a fifth of its pixels lit, or a twentieth of its inputs spiking in each step.
[[nodiscard]] Dataset stand_in(const Experiment& experiment, CostInput input, int samples);
// The test images or, for a graph that has been given none, random input.
[[nodiscard]] Dataset test_samples_or_random(const Experiment& experiment, int samples);

// True if an imported graph's samples each have their own number of steps.
[[nodiscard]] bool graph_takes_sequences(const Experiment& experiment);

// The samples from which an imported graph's converters get their ranges.
struct GraphCalibration {
  std::string source{};  // "training", "test" or "input": the first of these that there is, if any.
  Dataset samples{};
};

[[nodiscard]] GraphCalibration load_graph_calibration(const Experiment& experiment);

// How an array is cut up for a graph.
struct InputLayout {
  int samples = 1;
  int steps = 0;
  bool has_sample_axis = false;
};

// Empty unless data.input gives the network each step's inputs. Throws an Error if the array does
// not fit.
[[nodiscard]] std::optional<InputLayout> stepwise_input(const Experiment& experiment);

}  // namespace neuristor
