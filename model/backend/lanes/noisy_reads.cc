#include "model/backend/lanes/noisy_reads.h"

#include <cmath>

#include "model/simd/lane_products.h"

namespace neuristor {

NoisyReads::NoisyReads(const Network& network) : network_(network) {
  for (const LayerShape& shape : network.circuit.matrix_shapes()) {
    layers_.push_back(
        {LayerProduct(shape), LaneArray(shape.inputs()), LaneArray(shape.neurons()), {}});
  }
}

void NoisyReads::start(std::span<const std::vector<float>> samples) {
  for (int layer = 0; layer < std::ssize(layers_); ++layer) {
    layers_[layer].streams.clear();
    for (const std::vector<float>& inputs : samples) {
      layers_[layer].streams.push_back(network_.noise.stream(layer, inputs));
    }
  }
}

void NoisyReads::add(int layer, std::span<const float> inputs, LaneArray& product) {
  auto& [variance_product, squares, variance, streams] = layers_[layer];
  squares.fill(0);
  add_products(inputs, inputs, squares.row());
  variance_product.multiply(view(network_.read_variance[layer]), squares.row(), variance.row());
  for (int lane = 0; lane < std::ssize(streams); ++lane) {
    for (int output = 0; output < product.units(); ++output) {
      product.at(output, lane) +=
          std::sqrt(variance.at(output, lane)) * static_cast<float>(streams[lane].normal());
    }
  }
}

}  // namespace neuristor
