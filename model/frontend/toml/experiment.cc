#include "model/frontend/toml/experiment.h"

#include <bit>

#include "model/backend/sequence/layer_constants.h"
#include "model/backend/spiking/spiking_network.h"
#include "model/base/error.h"
#include "model/crossbar/pulse_response.h"
#include "model/device/device.h"
#include "model/frontend/toml/obstacles.h"

namespace neuristor {
namespace {

void check_sequence_training(const Experiment& experiment) {
  if (experiment.circuit.layer_count() > 0) check_sequence_network(experiment.circuit);
  if (experiment.train.step_multiple != 1) {
    throw Error(
        "train.step_multiple is {}, expected 1: a sequence network is trained with its own steps",
        experiment.train.step_multiple);
  }
}

void check_training(const Experiment& experiment) {
  if (experiment.is_sequence_network()) check_sequence_training(experiment);
  check_circuit(experiment.circuit);
  experiment.circuit.coarsened(experiment.train.step_multiple).check_neurons();
  constexpr std::int64_t kBatchLimitMiB = 4096;
  const NetworkConfig& circuit = experiment.circuit;
  const std::int64_t batch_values = std::int64_t{experiment.train.batch_size} * circuit.frames() *
                                    (circuit.inputs(0) + (2 * circuit.neurons(0)));
  if (const std::int64_t batch_MiB = (batch_values * 4) >> 20;
      circuit.has_frames && !circuit.has_sequences && batch_MiB > kBatchLimitMiB) {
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
  if (!experiment.has_threshold_neurons() &&
      !(experiment.circuit.is_dense() && experiment.has_mif_neurons())) {
    throw Error(
        "the error-triggered rule retunes only dense MIF networks; set learn.epochs=0, or another "
        "learn.rule");
  }
  if (experiment.learns_on_tiles() || learn.has_whole_pulses())
    check_learning_tiles(experiment.tiles);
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
  if (experiment.circuit.convolutions != Convolutions{}) {
    throw Error(
        "threshold neurons take threshold.kernels, strides, pools and pooling, and not those of "
        "[network]");
  }
  if (!experiment.circuit.has_frames) {
    throw Error(R"(threshold neurons take spikes, so data.kind must be "events")");
  }
  if (!experiment.learns())
    throw Error("threshold neurons only learn online, so learn.epochs must be at least 1");
}

void check_spiking_experiment(const Experiment& experiment) {
  const std::string& rule = experiment.learn.rule;
  if (experiment.has_threshold_neurons() || experiment.data_kind == DataKind::kEvents) {
    throw Error("learn.rule is {}, but threshold neurons and event data need {}", rule,
                kErrorTriggered);
  }
  if (!experiment.learns())
    throw Error("learn.rule is {}, so learn.epochs must be at least 1", rule);
  if (experiment.learn.level >= Level::kFixed) refuse_if(obstacles_of(experiment).fixed);
  check_spiking(experiment.circuit, experiment.spiking);
  const TileSettings& tiles = experiment.tiles;
  check_conductance_range(tiles);
  static_cast<void>(make_device(tiles.device, tiles.range())->reach());
}

}  // namespace

void check_experiment(const Experiment& experiment) {
  if (!experiment.is_graph() && experiment.graph != GraphSettings{}) {
    throw Error("--dt and the keys of [graph] are for an imported NIR graph");
  }
  if (!experiment.data.input.empty() &&
      (experiment.is_spiking() || experiment.data_kind == DataKind::kEvents)) {
    throw Error(
        "--input is for a network of images or sequences, or an imported graph; use --data");
  }
  if (experiment.is_sequence_network() &&
      (experiment.is_spiking() || experiment.has_threshold_neurons() || experiment.learns())) {
    throw Error(
        "sequences, network.recurrent, network.biases and network.learnt_tau are for networks that "
        "are trained by gradient, with learn.epochs=0");
  }
  if (experiment.circuit.streams && !experiment.circuit.has_sequences && !experiment.is_graph()) {
    throw Error(R"(simulation.streaming needs data.kind = "sequences", or an imported graph)");
  }
  if (!experiment.data.test_range.empty() && experiment.data_kind != DataKind::kImages) {
    throw Error(R"(data.test_range needs data.kind = "images")");
  }
  if (experiment.is_spiking()) {
    check_spiking_experiment(experiment);
    return;
  }
  const ProbeSettings& probes = experiment.spiking.probes;
  if (experiment.data_kind == DataKind::kShapes || experiment.data_kind == DataKind::kStimuli ||
      !experiment.spiking.wiring.file.empty() || !probes.neurons.empty() ||
      !probes.synapses.empty()) {
    throw Error("shapes, stimuli, wiring.file and probes need a learn.rule such as stdp");
  }
  if (experiment.has_threshold_neurons()) {
    check_threshold_neurons(experiment);
  } else if (!experiment.is_graph()) {
    check_training(experiment);
  }
  check_tile_settings(experiment.tiles);
  check_formats(experiment.fixed);
  if (!std::has_single_bit(static_cast<unsigned>(experiment.core.lanes))) {
    throw Error("core.lanes is {}, expected 1, 2, 4 or 8", experiment.core.lanes);
  }
  if (experiment.learns()) check_learning(experiment);
}

}  // namespace neuristor
