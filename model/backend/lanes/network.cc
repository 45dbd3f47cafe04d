#include "model/backend/lanes/network.h"

#include <cmath>

#include "model/ir/mapping.h"

namespace neuristor {

Weights zero_weights(const NetworkConfig& circuit) {
  Weights weights;
  const std::vector<LayerShape> shapes = circuit.matrix_shapes();
  for (const LayerShape& shape : shapes)
    weights.emplace_back(Eigen::MatrixXf::Zero(shape.columns, shape.rows()));
  if (!circuit.is_sequence_network()) return weights;
  for (const int each : {1, 2}) {
    for (const LayerShape& shape : shapes)
      weights.emplace_back(Eigen::MatrixXf::Zero(shape.neurons(), each));
  }
  return weights;
}

Network network_on(const NetworkConfig& circuit, const Weights& weights,
                   const MappedNetwork* chip) {
  if (chip == nullptr) return {circuit, weights};
  Network network = network_holding(circuit, chip->held_weights());
  network.own_neurons = {circuit, {chip->noise.seed, chip->noise.chip}};
  return network;
}

Weights initial_weights(const NetworkConfig& circuit, std::uint64_t seed) {
  Weights weights = zero_weights(circuit);
  for (int layer = 0; const LayerShape& shape : circuit.matrix_shapes()) {
    weights[layer] = random_weights(shape.columns, shape.rows(), seed, layer);
    ++layer;
  }
  return weights;
}

}  // namespace neuristor
