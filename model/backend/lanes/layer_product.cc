#include "model/backend/lanes/layer_product.h"

#include <algorithm>

#include "model/backend/lanes/unit_lanes.h"

namespace neuristor {
namespace {

constexpr int kPadding = -1;

// Weight gradients are added up over this many positions at a time, in registers.
constexpr int kChunkPositions = 16;

}  // namespace

LayerProduct::LayerProduct(const LayerShape& shape) : shape_(shape) {
  if (shape.is_dense()) return;
  rows_ = LaneArray(shape.rows(), kChunkPositions);
  columns_ = LaneArray(shape.columns, kChunkPositions);
  SparseVector numbered_inputs;
  for (int input = 0; input < shape.inputs(); ++input) {
    numbered_inputs.push_back({input, static_cast<float>(input)});
  }
  std::vector<SparseVector> rows_by_position;
  shape.spread(numbered_inputs, rows_by_position);
  for (const SparseVector& rows : rows_by_position) {
    const auto window = windows_.insert(windows_.end(), shape.rows(), kPadding);
    for (const auto [row, input] : rows) window[row] = static_cast<int>(input);
  }
}

std::span<const int> LayerProduct::window(int position) const {
  const std::size_t rows = rows_.units();
  return std::span(windows_).subspan(position * rows, rows);
}

void LayerProduct::gather_rows(int position, std::span<const float> inputs,
                               std::span<float> rows) const {
  for (int row = 0; const int input : window(position)) {
    if (input == kPadding) {
      unit(rows, row++).setZero();
    } else {
      unit(rows, row++) = unit(inputs, input);
    }
  }
}

void LayerProduct::gather_columns(int position, std::span<const float> neurons,
                                  std::span<float> columns) const {
  const int positions = shape_.positions();
  for (int column = 0; column < shape_.columns; ++column, position += positions) {
    unit(columns, column) = unit(neurons, position);
  }
}

std::span<const float> LayerProduct::rows_at(int position, std::span<const float> inputs) {
  if (shape_.is_dense()) return inputs;
  gather_rows(position, inputs, rows_.row());
  return rows_.row();
}

void LayerProduct::multiply(MatrixView matrix, std::span<const float> inputs,
                            std::span<float> drive) {
  if (shape_.is_dense()) {
    multiply_lanes(matrix, inputs, drive);
    return;
  }
  const int positions = shape_.positions();
  for (int position = 0; position < positions; ++position) {
    multiply_lanes(matrix, rows_at(position, inputs), columns_.row());
    for (int column = 0; column < shape_.columns; ++column) {
      unit(drive, (column * positions) + position) = unit(columns_.row(), column);
    }
  }
}

void LayerProduct::add_weight_gradient(std::span<const float> drive_gradient,
                                       std::span<const float> inputs, LaneArray& sums) {
  for (int first = 0; first < shape_.positions(); first += kChunkPositions) {
    const int count = std::min(kChunkPositions, shape_.positions() - first);
    for (int index = 0; index < count; ++index) {
      gather_rows(first + index, inputs, rows_.row(index));
      gather_columns(first + index, drive_gradient, columns_.row(index));
    }
    add_outer_products({columns_, 0}, {rows_, 0}, count, sums);
  }
}

void LayerProduct::multiply_back(MatrixView transposed, std::span<const float> drive_gradient,
                                 std::span<float> input_gradient) {
  std::ranges::fill(input_gradient, 0);
  for (int position = 0; position < shape_.positions(); ++position) {
    gather_columns(position, drive_gradient, columns_.row());
    multiply_lanes(transposed, columns_.row(), rows_.row());
    for (int row = 0; const int input : window(position)) {
      if (input != kPadding) unit(input_gradient, input) += unit(rows_.row(), row);
      ++row;
    }
  }
}

}  // namespace neuristor
