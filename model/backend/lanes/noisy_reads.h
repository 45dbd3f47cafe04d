// The read noise of a network's tiles, for kLanes samples at once.
#pragma once

#include <span>
#include <vector>

#include "model/backend/lanes/layer_product.h"
#include "model/backend/lanes/network.h"
#include "model/simd/lane_array.h"

namespace neuristor {

// The cells' independent errors add up to one Gaussian for each output, so that is what is drawn.
class NoisyReads {
 public:
  // Borrows the network.
  explicit NoisyReads(const Network& network);

  void start(std::span<const std::vector<float>> samples);

  // Adds one read's noise to the product of the layer's weights and `inputs`.
  void add(int layer, std::span<const float> inputs, LaneArray& product);

 private:
  struct Layer {
    LayerProduct product;
    LaneArray squares;
    LaneArray variance;
    std::vector<Random> streams;  // For each sample.
  };

  const Network& network_;
  std::vector<Layer> layers_;
};

}  // namespace neuristor
