#include "model/backend/lanes/network.h"

#include <cmath>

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

Weights initial_weights(const NetworkConfig& circuit, std::uint64_t seed) {
  Weights weights = zero_weights(circuit);
  for (int layer = 0; const LayerShape& shape : circuit.matrix_shapes()) {
    weights[layer] = random_weights(shape.columns, shape.rows(), seed, layer);
    ++layer;
  }
  return weights;
}

}  // namespace neuristor
