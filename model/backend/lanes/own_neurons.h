// The neurons of one analog chip, each with circuit values of its own.
#pragma once

#include <vector>

#include "model/backend/lanes/network_config.h"

namespace neuristor {

// Names a chip's neurons, or those that one group of samples is trained with.
struct NeuronDraw {
  std::uint64_t seed = 0;
  std::uint64_t index = 0;
  StreamId stream_id = StreamId::kChipNeurons;
};

[[nodiscard]] inline bool neurons_vary(const NetworkConfig& circuit, int layer) {
  return circuit.neuron.variation > 0 && circuit.model_of(layer) == "mif";
}

// Empty unless they vary.
[[nodiscard]] std::vector<MifSettings> draw_neurons(const NetworkConfig& circuit, int layer,
                                                    NeuronDraw draw);

class OwnNeurons {
 public:
  // All alike.
  OwnNeurons() = default;
  OwnNeurons(const NetworkConfig& circuit, NeuronDraw draw);

  void give_to(Neurons& neurons, std::size_t layer) const {
    if (layer < layers_.size() && !layers_[layer].empty()) neurons.vary(layers_[layer]);
  }

 private:
  std::vector<std::vector<MifStep>> layers_;
};

}  // namespace neuristor
