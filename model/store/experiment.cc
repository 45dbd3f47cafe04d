#include "neuristor/store/experiment.h"

#include <bit>

#include "neuristor/base/error.h"

namespace neuristor {
namespace {

void check_training(const Experiment& experiment) {
  check_circuit(experiment.circuit);
  constexpr std::int64_t kBatchLimitMiB = 4096;
  const Circuit& circuit = experiment.circuit;
  const std::int64_t batch_values = std::int64_t{experiment.train.batch_size} * circuit.frames() *
                                    (circuit.inputs(0) + (2 * circuit.neurons(0)));
  if (const std::int64_t batch_MiB = (batch_values * 4) >> 20;
      circuit.has_frames && batch_MiB > kBatchLimitMiB) {
    throw Error("a batch of frames needs {} MiB, and the limit is {}; lower train.batch_size",
                batch_MiB, kBatchLimitMiB);
  }
  if (const double sigmas = experiment.train.awareness.clip_sigmas; sigmas > 0 && sigmas <= 1) {
    throw Error(
        "train.clip_sigmas is {}, which would shrink the weights to nothing; expected 0 or more "
        "than 1",
        sigmas);
  }
}

void check_learning(const Experiment& experiment) {
  const LearnSettings& learn = experiment.learn;
  if (experiment.learns_on_tiles()) check_learning_tiles(experiment.tiles);
  if (!experiment.learns_on_tiles() && !experiment.has_threshold_neurons()) {
    throw Error(
        "learn.level is float, but MIF networks are retuned on tiles; use crossbar, fixed or rtl");
  }
  const std::vector<LayerShape> shapes = experiment.layer_shapes();
  for (std::size_t layer = 0; layer < shapes.size(); ++layer) {
    if (of_layer(learn.box_low, layer) >= of_layer(learn.box_high, layer)) {
      throw Error("learn.box_low must be below learn.box_high, and is not for layer {}", layer);
    }
  }
}

void check_threshold_neurons(const Experiment& experiment) {
  if (!experiment.circuit.has_frames) {
    throw Error(R"(threshold neurons take spikes, so data.kind must be "events")");
  }
  if (!experiment.learns())
    throw Error("threshold neurons only learn online, so learn.epochs must be at least 1");
}

}  // namespace

void check_experiment(const Experiment& experiment) {
  if (experiment.has_threshold_neurons()) {
    check_threshold_neurons(experiment);
  } else {
    check_training(experiment);
  }
  check_tile_settings(experiment.tiles);
  check_formats(experiment.fixed);
  if (!std::has_single_bit(static_cast<unsigned>(experiment.core.lanes))) {
    throw Error("core.lanes is {}, expected 1, 2, 4 or 8", experiment.core.lanes);
  }
  if (experiment.cost.assumptions == CostAssumptions::kPaper &&
      experiment.has_threshold_neurons()) {
    throw Error("cost.assumptions is paper, which needs MIF neurons");
  }
  if (experiment.learns()) check_learning(experiment);
}

}  // namespace neuristor
