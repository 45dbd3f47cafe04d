// Which inputs meet which rows of a layer's matrix. Inputs and neurons are [channel][y][x].
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "model/ir/wiring.h"

namespace neuristor {

// A convolution keeps one kernel on the tiles, and reads it once at each position. It is padded
// with zeros, so that a stride of 1 keeps the size. A dense layer has one position.
struct LayerShape {
  int input_channels = 0;
  int input_side = 1;
  int kernel = 0;  // Odd; 0 for a dense layer.
  int stride = 1;
  int columns = 0;  // Neurons or, for a convolution, channels.
  int pool = 1;     // The side of the squares of neurons that each make one output.
  Pooling pooling = Pooling::kAverage;

  [[nodiscard]] bool is_dense() const { return kernel == 0; }
  [[nodiscard]] int inputs() const { return input_channels * input_side * input_side; }
  [[nodiscard]] int rows() const {
    return kernel == 0 ? inputs() : input_channels * kernel * kernel;
  }
  [[nodiscard]] int side() const { return kernel == 0 ? 1 : ((input_side - 1) / stride) + 1; }
  [[nodiscard]] int positions() const { return side() * side(); }
  [[nodiscard]] int neurons() const { return columns * positions(); }
  [[nodiscard]] int outputs() const { return neurons() / pool / pool; }

  // As the layer at this index of a chain.
  [[nodiscard]] LayerWiring wiring(int layer) const;
  // What the rows carry at each position.
  void spread(const SparseVector& inputs, std::vector<SparseVector>& rows_by_position) const;

  // Calls visit(output, corner) with the first neuron of each square.
  template <typename Visit>
  void for_each_pool(Visit visit) const {
    const int width = side();
    for (int line = 0, output = 0; line < columns * width; line += pool) {
      for (int x = 0; x < width; x += pool) visit(output++, (line * width) + x);
    }
  }
  // From a corner to each neuron of its square.
  [[nodiscard]] std::vector<int> pool_offsets() const;
};

// The last value of a list serves the remaining layers.
template <typename Value>
[[nodiscard]] Value of_layer(const std::vector<Value>& list, std::size_t layer) {
  return list[std::min(layer, list.size() - 1)];
}

// Lists for of_layer.
struct Convolutions {
  std::vector<int> kernels{0};
  std::vector<int> strides{1};
  std::vector<int> pools{1};
  Pooling pooling = Pooling::kAverage;

  bool operator==(const Convolutions&) const = default;
};

// `sizes` is the number of inputs, then each layer's columns. Throws an Error, which names the keys
// of `section`, if the layers do not fit together or are too large.
[[nodiscard]] std::vector<LayerShape> chain_layers(std::span<const int> sizes, int input_channels,
                                                   const Convolutions& convolutions,
                                                   std::string_view section);

}  // namespace neuristor
