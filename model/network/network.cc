#include "neuristor/network/network.h"

#include <cmath>

#include "neuristor/base/random.h"

namespace neuristor {

Weights zero_weights(const Circuit& circuit) {
  Weights weights;
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    weights.emplace_back(Eigen::MatrixXf::Zero(circuit.neurons(layer), circuit.inputs(layer)));
  }
  return weights;
}

Weights initial_weights(const Circuit& circuit, std::uint64_t seed) {
  Weights weights = zero_weights(circuit);
  for (std::uint64_t layer = 0; layer < weights.size(); ++layer) {
    Random random(seed, Purpose::kInitialWeights, {layer});
    const double bound = 1 / std::sqrt(weights[layer].cols());
    for (float& weight : weights[layer].reshaped()) {
      weight = static_cast<float>(bound * ((2 * random.uniform()) - 1));
    }
  }
  return weights;
}

}  // namespace neuristor
