#include "model/backend/lanes/own_neurons.h"

#include "model/base/error.h"

namespace neuristor {

std::vector<MifSettings> draw_neurons(const NetworkConfig& circuit, int layer, NeuronDraw draw) {
  if (!neurons_vary(circuit, layer)) return {};
  Random luck(draw.seed, draw.stream_id, {draw.index, static_cast<std::uint64_t>(layer)});
  std::vector<MifSettings> neurons(circuit.neurons(layer));
  for (MifSettings& neuron : neurons) neuron = varied(circuit.neuron, circuit.step_us, luck);
  return neurons;
}

OwnNeurons::OwnNeurons(const NetworkConfig& circuit, NeuronDraw draw)
    : layers_(circuit.layer_count()) {
  try {
    for (int layer = 0; std::vector<MifStep>& steps : layers_) {
      for (const MifSettings& neuron : draw_neurons(circuit, layer++, draw))
        steps.push_back(discretise(neuron, circuit.step_us));
    }
  } catch (const Error& failure) {
    throw Error("neuron.variation = {:g} gave a neuron that cannot be simulated, so lower it: {}",
                circuit.neuron.variation, failure.what());
  }
}

}  // namespace neuristor
