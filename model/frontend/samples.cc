#include "model/frontend/samples.h"

#include <fmt/ranges.h>

#include <numeric>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/random.h"
#include "model/base/warning.h"
#include "model/data/array_samples.h"
#include "model/data/labelled_file.h"
#include "model/data/own_data.h"
#include "model/data/sequences/sequence_files.h"
#include "model/data/sequences/sound_folder.h"
#include "model/events/catalogue.h"
#include "model/events/event_frames.h"

namespace neuristor {
namespace {

bool has_sound_input(const Experiment& experiment) {
  return !sounds_at(experiment.data.input).empty();
}

// The last axes make up one step's inputs, and as few are left before them as can be.
InputLayout layout_of(const FloatArray& array, const Experiment& experiment) {
  const std::vector<std::size_t>& shape = array.shape;
  const std::size_t inputs = experiment.circuit.layers[0];
  constexpr std::size_t kMostSteps = 1'000'000;
  for (std::size_t axes = 1, leading = 1; axes <= std::min<std::size_t>(2, shape.size()); ++axes) {
    leading *= shape[axes - 1];
    if (leading == 0 || leading * inputs != array.values.size()) continue;
    if (shape[axes - 1] > kMostSteps) break;
    return {static_cast<int>(leading / shape[axes - 1]), static_cast<int>(shape[axes - 1]),
            axes == 2};
  }
  throw Error(
      "{0}: has the shape {1}, expected steps x {2} or samples x steps x {2}, with 1 to {3} steps",
      experiment.data.input, shape, inputs, kMostSteps);
}

Dataset input_samples(const Experiment& experiment, int samples) {
  FloatArray array = read_floats(experiment.data.input);
  const Dataset like{.height = 1,
                     .width = experiment.circuit.layers[0],
                     .pixels = {},
                     .labels = std::vector<std::uint8_t>(layout_of(array, experiment).samples)};
  Dataset all = samples_of(like, std::move(array.values));
  if (samples > 0) all.keep_first(samples);
  return all;
}

Dataset graph_sequences(const Experiment& experiment, DataSettings data, Split split) {
  const NetworkConfig& circuit = experiment.circuit;
  if (experiment.graph.input_every_steps != 1)
    throw Error("graph.input_every_steps must be 1 for sequences, whose frames are steps");
  data.are_sequences = true;
  if (data.scale.empty()) data.scale = {1};
  Dataset sequences =
      data.input.empty() ? load_images(data, split) : load_unlabelled(data, circuit.layers[0]);
  if (sequences.features() != circuit.layers[0]) {
    throw Error("{}: a step has {} inputs, but the graph takes {}", locate_data(data).string(),
                sequences.features(), circuit.layers[0]);
  }
  return sequences;
}

// A graph takes the counts of events, an image in every step, or a user's sample step by step.
Dataset graph_samples(const Experiment& experiment, const DataSettings& data, Split split) {
  if (has_sound_input(experiment)) return graph_sequences(experiment, data, split);
  if (!experiment.data.input.empty()) return input_samples(experiment, data.samples);
  if (!experiment.has_labels()) {
    throw Error("an imported graph has no data; add --input X.npy, or a labelled set with --data");
  }
  const NetworkConfig& circuit = experiment.circuit;
  const fs::path place = locate_data(data);
  const bool is_events = !holds_own_data(place) && holds_events(place, split);
  const bool is_sequences = graph_takes_sequences(experiment);
  const int every = experiment.graph.input_every_steps;
  const int frames = ((circuit.steps - 1) / every) + 1;
  const EventSettings& events = experiment.events;
  Dataset images = [&] {
    if (is_sequences) return graph_sequences(experiment, data, split);
    if (!is_events) return load_images(data, split);
    return frames_of(load_events(data, split, events.binning(frames), events.reading),
                     events.full_count, experiment.graph.clips_counts ? 1 : INFINITY);
  }();
  const int inputs = circuit.layers[0];
  if (const int label = images.highest_label(); label >= circuit.classes()) {
    throw Error("{}: has the label {}, but the graph has {} outputs", place.string(), label,
                circuit.classes());
  }
  if (is_sequences) return images;
  if (images.features() == inputs) return held_for(images, circuit.steps, every);
  if (is_events || images.features() % inputs != 0) {
    throw Error("{}: a sample has {} inputs, but the graph takes {}", place.string(),
                images.features(), inputs);
  }
  if (images.features() / inputs != circuit.steps) {
    throw Error("{0}: a sample has {1} steps; add --set simulation.steps={1}", place.string(),
                images.features() / inputs);
  }
  return images;
}

Dataset read_samples(const Experiment& experiment, Split split, int samples) {
  const NetworkConfig& circuit = experiment.circuit;
  const EventSettings& events = experiment.events;
  DataSettings data = experiment.data;
  data.samples = samples;
  if (experiment.is_graph()) return graph_samples(experiment, data, split);
  if (experiment.has_threshold_neurons()) {
    const EventSet recordings =
        load_events(data, split, events.binning(circuit.steps), events.reading);
    check_fit(experiment.threshold_circuit(), recordings);
    return frames_of(recordings, events.full_count);
  }
  if (split == Split::kTest && !data.input.empty()) {
    Dataset given = load_unlabelled(data, circuit.inputs(0));
    check_fit(circuit, given);
    return given;
  }
  Dataset images =
      experiment.data_kind == DataKind::kEvents
          ? frames_of(load_events(data, split, events.binning(circuit.frames()), events.reading),
                      events.full_count)
          : load_images(data, split);
  check_fit(circuit, images);
  return images;
}

Dataset as_answered(Dataset samples, const NetworkConfig& circuit) {
  samples.streams = circuit.streams;
  if (samples.lengths.empty() && (circuit.streams || circuit.has_sequences))
    samples.lengths.assign(samples.size(), circuit.steps);
  return samples;
}

Dataset load_samples(const Experiment& experiment, Split split, int count) {
  Dataset samples = read_samples(experiment, split, count);
  if (!samples.step_labels.empty() && !experiment.circuit.streams) {
    warn(
        "the data has a label for each step, but each sample gets one class, which is compared "
        "with its commonest label; set simulation.streaming=true");
  }
  return as_answered(std::move(samples), experiment.circuit);
}

}  // namespace

bool graph_takes_sequences(const Experiment& experiment) {
  if (!experiment.data.input.empty()) return has_sound_input(experiment);
  const fs::path place = experiment.data.path;
  return experiment.data.are_sequences ||
         (fs::exists(place) && !holds_own_data(place) && holds_sequences(place) &&
          (!fs::is_directory(place) || !holds_images(place, Split::kTest)));
}

GraphCalibration load_graph_calibration(const Experiment& experiment) {
  const WarningLog unheard;  // What is wrong with the samples is said when they are tested on.
  Experiment labelled = experiment;
  labelled.data.input = "";
  const std::array<std::tuple<const char*, const Experiment*, Split>, 3> sources{
      {{"training", &labelled, Split::kTrain},
       {"test", &labelled, Split::kTest},
       {"input", &experiment, Split::kTest}}};
  for (const auto& [name, source, split] : sources) {
    try {
      if (source->has_input())
        return {name, load_samples(*source, split, experiment.converters.calibration_samples)};
    } catch (const Error&) {
      continue;
    }
  }
  return {};
}

std::optional<InputLayout> stepwise_input(const Experiment& experiment) {
  if (!experiment.is_graph() || experiment.data.input.empty() || has_sound_input(experiment))
    return std::nullopt;
  return layout_of(read_floats(experiment.data.input), experiment);
}

Dataset load_test_samples(const Experiment& experiment, int samples) {
  return load_samples(experiment, Split::kTest, samples);
}

TrainingSplit load_training_split(const Experiment& experiment) {
  return hold_out(load_samples(experiment, Split::kTrain, experiment.data.samples),
                  experiment.train.validation_fraction);
}

Dataset stand_in(const Experiment& experiment, CostInput input, int samples) {
  const NetworkConfig& circuit = experiment.circuit;
  const bool spikes = experiment.has_threshold_neurons() || experiment.is_graph();
  const LayerShape sensor = experiment.layer_shapes()[0];
  std::vector<float> values(
      std::size_t{1} * samples * (spikes ? circuit.steps : circuit.frames()) * circuit.layers[0],
      input == CostInput::kFull ? 1 : 0);
  Random random(experiment.seed, StreamId::kStandInInput);
  for (float& value : std::span(values).first(input == CostInput::kRandom ? values.size() : 0)) {
    if (random.integer(1, spikes ? 20 : 5) != 1) continue;
    const float level = static_cast<float>(random.integer(1, 255)) / 255;
    value = spikes ? 1 : level;
  }
  return as_answered(samples_of({.height = sensor.input_side,
                                 .width = sensor.input_side,
                                 .pixels = {},
                                 .labels = std::vector<std::uint8_t>(samples),
                                 .channels = sensor.input_channels},
                                std::move(values)),
                     circuit);
}

Dataset test_samples_or_random(const Experiment& experiment, int samples) {
  constexpr int kMostRandom = 100;
  if (experiment.has_input()) return load_test_samples(experiment, samples);
  return stand_in(experiment, CostInput::kRandom,
                  samples == 0 ? kMostRandom : std::min(samples, kMostRandom));
}

}  // namespace neuristor
