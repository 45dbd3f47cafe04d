// A layer's product with its matrix, at each of its positions, for kLanes samples at once.
#pragma once

#include <span>
#include <vector>

#include "model/ir/layer_shape.h"
#include "model/simd/lane_products.h"

namespace neuristor {

// Spans are LaneArray rows.
class LayerProduct {
 public:
  explicit LayerProduct(const LayerShape& shape);

  [[nodiscard]] const LayerShape& shape() const { return shape_; }

  // What the matrix's rows carry at a position. Valid until the next call of anything here.
  [[nodiscard]] std::span<const float> rows_at(int position, std::span<const float> inputs);

  void multiply(MatrixView matrix, std::span<const float> inputs, std::span<float> drive);

  // These two are for convolutions. The first adds the derivative by each weight to `sums`, which
  // has a row for each column of the layer.
  void add_weight_gradient(std::span<const float> drive_gradient, std::span<const float> inputs,
                           LaneArray& sums);
  void multiply_back(MatrixView transposed, std::span<const float> drive_gradient,
                     std::span<float> input_gradient);

 private:
  [[nodiscard]] std::span<const int> window(int position) const;
  void gather_rows(int position, std::span<const float> inputs, std::span<float> rows) const;
  void gather_columns(int position, std::span<const float> neurons, std::span<float> columns) const;

  LayerShape shape_;
  std::vector<int> windows_;  // [position][row]: an input, or kPadding.
  LaneArray rows_;            // Each has a row for each position of a chunk.
  LaneArray columns_;
};

}  // namespace neuristor
