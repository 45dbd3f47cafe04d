#include "model/backend/lanes/network.h"

#include <cmath>

namespace neuristor {

Weights zero_weights(const NetworkConfig& circuit) {
  Weights weights;
  for (const LayerShape& shape : circuit.layer_shapes()) {
    weights.emplace_back(Eigen::MatrixXf::Zero(shape.columns, shape.rows()));
  }
  return weights;
}

Weights initial_weights(const NetworkConfig& circuit, std::uint64_t seed) {
  Weights weights;
  for (const LayerShape& shape : circuit.layer_shapes()) {
    weights.push_back(random_weights(shape.columns, shape.rows(), seed, weights.size()));
  }
  return weights;
}

}  // namespace neuristor
