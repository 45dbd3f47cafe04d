#include "neuristor/network/noisy_reads.h"

#include <cmath>

#include "neuristor/simd/lane_products.h"

namespace neuristor {

NoisyReads::NoisyReads(const Network& network) : network_(network) {
  const Circuit& circuit = network.circuit;
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    layers_.push_back({LaneArray(circuit.inputs(layer)), LaneArray(circuit.neurons(layer)), {}});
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

void NoisyReads::add(int layer, const LaneArray& inputs, LaneArray& product) {
  auto& [squares, variance, streams] = layers_[layer];
  squares.fill(0);
  add_products(inputs.row(), inputs.row(), squares.row());
  multiply_lanes(view(network_.read_variance[layer]), squares.row(), variance.row());
  for (int lane = 0; lane < std::ssize(streams); ++lane) {
    for (int output = 0; output < product.units(); ++output) {
      product.at(output, lane) +=
          std::sqrt(variance.at(output, lane)) * static_cast<float>(streams[lane].normal());
    }
  }
}

}  // namespace neuristor
