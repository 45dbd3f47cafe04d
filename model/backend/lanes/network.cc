#include "model/backend/lanes/network.h"

#include <cmath>

#include "model/base/random.h"

namespace neuristor {

Weights zero_weights(const NetworkConfig& circuit) {
  Weights weights;
  for (const LayerShape& shape : circuit.layer_shapes()) {
    weights.emplace_back(Eigen::MatrixXf::Zero(shape.columns, shape.rows()));
  }
  return weights;
}

Eigen::MatrixXf random_weights(int outputs, int inputs, std::uint64_t seed, std::uint64_t layer) {
  Random random(seed, StreamId::kInitialWeights, {layer});
  const double bound = 1 / std::sqrt(inputs);
  Eigen::MatrixXf weights(outputs, inputs);
  for (float& weight : weights.reshaped()) {
    weight = static_cast<float>(bound * ((2 * random.uniform()) - 1));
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
