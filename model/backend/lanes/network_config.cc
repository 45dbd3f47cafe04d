#include "model/backend/lanes/network_config.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>

#include "model/base/error.h"

namespace neuristor {

int NetworkConfig::total_neurons() const {
  int total = 0;
  for (const LayerShape& shape : layer_shapes()) total += shape.neurons();
  return total;
}

std::vector<LayerShape> NetworkConfig::layer_shapes() const {
  return chain_layers(layers, has_frames && !has_sequences ? 2 : 1, convolutions, "network");
}

bool NetworkConfig::is_sequence_network() const {
  return has_sequences || sequence.biases || sequence.learnt_tau ||
         std::ranges::max(sequence.recurrent) > 0;
}

std::vector<LayerShape> NetworkConfig::matrix_shapes() const {
  std::vector<LayerShape> shapes = layer_shapes();
  for (int layer = 0; LayerShape& shape : shapes) {
    if (!is_recurrent(layer++)) continue;
    shape = {.input_channels = shape.inputs() + shape.columns, .columns = shape.columns};
  }
  return shapes;
}

std::unique_ptr<Neurons> NetworkConfig::make_neurons(int layer, int units) const {
  return NeuronRegistration::find(model_of(layer))({neuron, neuron_parameters, step_us}, units);
}

void NetworkConfig::check_neurons() const {
  for (const int layer : {0, layer_count() - 1}) static_cast<void>(make_neurons(layer, 1));
}

NetworkConfig NetworkConfig::coarsened(int multiple) const {
  if (steps % multiple != 0 || inject_every_steps % multiple != 0) {
    throw Error(
        "train.step_multiple is {}, expected a divisor of both simulation.steps ({}) and "
        "simulation.inject_every_steps ({})",
        multiple, steps, inject_every_steps);
  }
  NetworkConfig coarse = *this;
  coarse.steps /= multiple;
  coarse.inject_every_steps /= multiple;
  coarse.step_us *= multiple;
  return coarse;
}

std::vector<float> NetworkConfig::input_waveform_uA() const {
  std::vector<float> waveform;
  for (const double response : alpha_response(synapse_step(), steps, inject_every_steps)) {
    waveform.push_back(static_cast<float>(input_uA * response));
  }
  return waveform;
}

void check_circuit(const NetworkConfig& circuit) {
  constexpr int kMostLayers = 64;
  constexpr std::int64_t kMostWeights = 50'000'000;
  if (circuit.layer_count() < 1 || circuit.layer_count() > kMostLayers) {
    throw Error("network.layers is [{}], expected the number of inputs and 1 to {} layer sizes",
                fmt::join(circuit.layers, ", "), kMostLayers);
  }
  const std::vector<LayerShape> shapes = circuit.matrix_shapes();
  if (!shapes.back().is_dense()) {
    throw Error("network.kernels must end with 0, since the classes are a dense layer");
  }
  std::int64_t weights = 0;
  for (const LayerShape& shape : shapes) {
    weights += std::int64_t{shape.rows()} * shape.columns;
    if (const std::int64_t taps = std::int64_t{shape.rows()} * shape.positions();
        taps > kMostWeights) {
      throw Error("a convolution has {} rows times positions; the limit is {}", taps, kMostWeights);
    }
  }
  if (weights > kMostWeights) {
    throw Error("network.layers has {} weights; the limit is {}", weights, kMostWeights);
  }
  constexpr std::int64_t kMostSampleValues = 1 << 24;
  if (!circuit.has_sequences &&
      std::int64_t{circuit.frames()} * circuit.inputs(0) > kMostSampleValues) {
    throw Error(
        "a sample would be {} frames of {} inputs, and the limit is {} values; raise "
        "simulation.inject_every_steps or events.pool",
        circuit.frames(), circuit.inputs(0), kMostSampleValues);
  }
  circuit.check_neurons();
}

void check_fit(const NetworkConfig& circuit, const Dataset& images) {
  if (images.features() != circuit.inputs(0) && circuit.has_sequences) {
    throw Error("network.layers starts with {} inputs, but each step of the data has {}",
                circuit.inputs(0), images.features());
  }
  if (images.features() != circuit.inputs(0) && circuit.has_frames) {
    throw Error(
        "network.layers starts with {} inputs, but after events.pool the frames have {} x {} x {} "
        "= {}",
        circuit.inputs(0), images.channels, images.height, images.width, images.features());
  }
  if (images.features() != circuit.inputs(0)) {
    throw Error("network.layers starts with {} inputs, but the images have {} x {} = {} pixels",
                circuit.inputs(0), images.channels * images.height, images.width,
                images.features());
  }
  if (!circuit.is_dense() && images.height != images.width) {
    throw Error("a convolution needs square images, but they are {} x {}", images.height,
                images.width);
  }
  if (!circuit.is_dense() && images.channels != circuit.layer_shapes()[0].input_channels) {
    throw Error("a convolution needs grey images, but they have {} channels", images.channels);
  }
  if (images.size() == 0) return;
  if (const int label = images.highest_label(); label >= circuit.classes()) {
    throw Error("network.layers ends with {} outputs, but the data has the label {}",
                circuit.classes(), label);
  }
}

}  // namespace neuristor
