#include "model/frontend/fitting.h"

#include <algorithm>
#include <bit>

#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/data/own_data.h"
#include "model/frontend/toml/schema.h"

namespace neuristor {
namespace {

// The bundled recipes count on tens of thousands of samples. What a network needs is enough
// updates, so a small set gets smaller batches and more passes.
void choose_recipe(TrainSettings& train, int samples, const GivenByUser& given) {
  constexpr int kSmallestBatch = 16;
  constexpr int kBatchesInEpoch = 100;
  constexpr int kFewestUpdates = 1500;
  constexpr int kMostEpochs = 500;
  if (!given.keys.contains("train.batch_size")) {
    const auto fitting = static_cast<int>(std::bit_floor<unsigned>(samples / kBatchesInEpoch));
    train.batch_size = std::min(train.batch_size, std::max(fitting, kSmallestBatch));
  }
  if (!given.keys.contains("train.epochs") && train.epochs > 0) {
    const int needed = parts_of(kFewestUpdates, parts_of(samples, train.batch_size));
    train.epochs = std::max(train.epochs, std::min(needed, kMostEpochs));
  }
}

}  // namespace

void choose_sequence_defaults(Experiment& experiment, const GivenByUser& given) {
  if (!experiment.is_sequence_network()) return;
  const auto is_open = [&](const char* key) { return !given.keys.contains(key); };
  // A slow neuron's leak is a small number, which needs the bits.
  int& bits = experiment.fixed.coefficient_bits;
  if (is_open("fixed.coefficient_bits") && bits == WordLengths{}.coefficient_bits)
    bits = kWidestWords.coefficient_bits;
  if (is_open("train.step_multiple")) experiment.train.step_multiple = 1;
  // An input lasts for one step, so an image must come in each to drive the layer as hard.
  if (is_open("simulation.inject_every_steps") && !experiment.circuit.has_frames)
    experiment.circuit.inject_every_steps = 1;
}

void fit_experiment(Experiment& experiment, const GivenByUser& given) {
  const DataSize size = fit_to_own_data(experiment.data);
  if (experiment.is_spiking()) return;
  if (experiment.circuit.has_sequences) {
    experiment.circuit.steps = size.most_steps;
    if (!given.keys.contains("simulation.streaming"))
      experiment.circuit.streams = size.has_step_labels;
  }
  if (!given.layers) {
    if (size.inputs > kMostLayerSize) {
      throw Error("{}: has {} inputs; the limit is {}", experiment.data.path, size.inputs,
                  kMostLayerSize);
    }
    experiment.circuit.layers.front() = size.inputs;
    experiment.circuit.layers.back() = std::max(size.classes, 2);
  }
  const int most = experiment.data.samples;
  const int offered = most > 0 ? std::min(most, size.training_samples) : size.training_samples;
  const int held_out = static_cast<int>(experiment.train.validation_fraction * offered);
  if (offered > 0) choose_recipe(experiment.train, offered - held_out, given);
  check_experiment(experiment);
}

}  // namespace neuristor
