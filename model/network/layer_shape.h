// Which inputs meet which rows of a layer's matrix. Inputs and neurons are [channel][y][x].
#pragma once

#include <vector>

#include "neuristor/simd/sparse_products.h"

namespace neuristor {

// A convolution keeps one kernel on the tiles, and reads it once at each position. It is padded
// with zeros, so that a stride of 1 keeps the size. A dense layer has one position.
struct LayerShape {
  int input_channels = 0;
  int input_side = 1;
  int kernel = 0;  // Odd; 0 for a dense layer.
  int stride = 1;
  int columns = 0;  // Neurons or, for a convolution, channels.

  [[nodiscard]] int inputs() const { return input_channels * input_side * input_side; }
  [[nodiscard]] int rows() const {
    return kernel == 0 ? inputs() : input_channels * kernel * kernel;
  }
  [[nodiscard]] int side() const { return kernel == 0 ? 1 : ((input_side - 1) / stride) + 1; }
  [[nodiscard]] int positions() const { return side() * side(); }
  [[nodiscard]] int neurons() const { return columns * positions(); }
  [[nodiscard]] int neuron_at(int column, int position) const {
    return (column * positions()) + position;
  }

  // What the rows carry at each position.
  void spread(const SparseVector& inputs, std::vector<SparseVector>& rows_by_position) const;
};

}  // namespace neuristor
