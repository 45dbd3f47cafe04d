#include "neuristor/network/circuit.h"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "neuristor/base/error.h"

namespace neuristor {

int Circuit::total_neurons() const { return std::reduce(layers.begin() + 1, layers.end()); }

std::vector<LayerShape> Circuit::layer_shapes() const {
  std::vector<LayerShape> shapes(layer_count());
  for (int layer = 0; layer < layer_count(); ++layer) {
    shapes[layer] = {.input_channels = inputs(layer), .columns = neurons(layer)};
  }
  return shapes;
}

std::vector<float> Circuit::input_waveform_uA() const {
  std::vector<float> waveform;
  for (const double response : alpha_response(synapse_step(), steps, inject_every_steps)) {
    waveform.push_back(static_cast<float>(input_uA * response));
  }
  return waveform;
}

void check_circuit(const Circuit& circuit) {
  constexpr int kMostLayers = 64;
  constexpr std::int64_t kMostWeights = 50'000'000;
  if (circuit.layer_count() < 1 || circuit.layer_count() > kMostLayers) {
    throw Error("network.layers is [{}], expected the number of inputs and 1 to {} layer sizes",
                fmt::join(circuit.layers, ", "), kMostLayers);
  }
  std::int64_t weights = 0;
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    weights += std::int64_t{circuit.inputs(layer)} * circuit.neurons(layer);
  }
  if (weights > kMostWeights) {
    throw Error("network.layers has {} weights; the limit is {}", weights, kMostWeights);
  }
  constexpr std::int64_t kMostSampleValues = 1 << 24;
  if (std::int64_t{circuit.frames()} * circuit.inputs(0) > kMostSampleValues) {
    throw Error(
        "a sample would be {} frames of {} inputs, and the limit is {} values; raise "
        "simulation.inject_every_steps or events.pool",
        circuit.frames(), circuit.inputs(0), kMostSampleValues);
  }
  static_cast<void>(circuit.neuron_step());
}

void check_fit(const Circuit& circuit, const ImageSet& images) {
  if (images.features() != circuit.inputs(0) && images.source) {
    throw Error(
        "network.layers starts with {} inputs, but after events.pool the frames have {} x {} x {} "
        "= {}",
        circuit.inputs(0), images.channels, images.height, images.width, images.features());
  }
  if (images.features() != circuit.inputs(0)) {
    throw Error("network.layers starts with {} inputs, but the images have {} x {} = {} pixels",
                circuit.inputs(0), images.height, images.width, images.features());
  }
  if (images.size() == 0) return;
  if (const int label = std::ranges::max(images.labels); label >= circuit.classes()) {
    throw Error("network.layers ends with {} outputs, but the data has the label {}",
                circuit.classes(), label);
  }
}

}  // namespace neuristor
