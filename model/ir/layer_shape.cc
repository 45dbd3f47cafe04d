#include "model/ir/layer_shape.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "model/base/error.h"

namespace neuristor {
namespace {

// Square planes, unless only dense layers will read them.
LayerShape sensor_shape(int inputs, int channels, bool is_convolved) {
  if (!is_convolved) return {.input_channels = inputs};
  const auto side = static_cast<int>(std::lround(std::sqrt(inputs / channels)));
  if (channels * side * side != inputs) {
    throw Error("network.layers starts with {} inputs, but a convolution needs {} x side x side",
                inputs, channels);
  }
  return {.input_channels = channels, .input_side = side};
}

Feed feed_of(const LayerShape& shape, int source) {
  const Grid inputs{shape.input_channels, shape.input_side, shape.input_side};
  if (shape.is_dense()) return Feed::dense(source, inputs);
  const KernelAxis axis{shape.kernel, shape.stride, shape.kernel / 2};
  return {source, 0, inputs, axis, axis};
}

void check_size(const LayerShape& shape, std::size_t layer) {
  constexpr std::int64_t kMostNeurons = 1 << 20;
  constexpr std::int64_t kMostWeights = 50'000'000;
  const std::int64_t neurons = std::int64_t{shape.columns} * shape.positions();
  const std::int64_t weights = std::int64_t{shape.columns} * shape.rows();
  if (neurons > kMostNeurons) {
    throw Error("layer {} has {} neurons; the limit is {}", layer, neurons, kMostNeurons);
  }
  if (weights > kMostWeights) {
    throw Error("layer {} has {} weights; the limit is {}", layer, weights, kMostWeights);
  }
}

}  // namespace

std::vector<LayerShape> chain_layers(std::span<const int> sizes, int input_channels,
                                     const Convolutions& convolutions, std::string_view section) {
  if (std::ranges::count(sizes, 0) > 0) throw Error("network.layers has a layer of size 0");
  std::vector<LayerShape> layers;
  LayerShape shape = sensor_shape(sizes[0], input_channels, convolutions.kernels[0] > 0);
  for (const int columns : sizes.subspan(1)) {
    const std::size_t layer = layers.size();
    shape.kernel = of_layer(convolutions.kernels, layer);
    shape.stride = of_layer(convolutions.strides, layer);
    shape.columns = columns;
    shape.pool = shape.is_dense() ? 1 : of_layer(convolutions.pools, layer);
    shape.pooling = convolutions.pooling;
    if (!shape.is_dense() && (shape.kernel % 2 == 0 || (layer > 0 && layers.back().is_dense()))) {
      throw Error(
          "{}.kernels is {} for layer {}, expected 0, or an odd size that no dense layer comes "
          "before",
          section, shape.kernel, layer);
    }
    if (!std::has_single_bit(static_cast<unsigned>(shape.pool)) || shape.side() % shape.pool != 0) {
      throw Error(
          "{}.pools is {} for layer {}, expected a power of two that divides its side of {}",
          section, shape.pool, layer, shape.side());
    }
    check_size(shape, layer);
    layers.push_back(shape);
    shape = {.input_channels = columns, .input_side = shape.side() / shape.pool};
  }
  return layers;
}

std::vector<int> LayerShape::pool_offsets() const {
  std::vector<int> offsets;
  for (int y = 0; y < pool; ++y) {
    for (int x = 0; x < pool; ++x) offsets.push_back((y * side()) + x);
  }
  return offsets;
}

LayerWiring LayerShape::wiring(int layer) const {
  return {{columns, side(), side()}, {feed_of(*this, layer)}, pool, pooling};
}

void LayerShape::spread(const SparseVector& inputs,
                        std::vector<SparseVector>& rows_by_position) const {
  rows_by_position.resize(positions());
  for (SparseVector& rows : rows_by_position) rows.clear();
  feed_of(*this, 0).spread(inputs, {columns, side(), side()}, 0, rows_by_position);
}

}  // namespace neuristor
