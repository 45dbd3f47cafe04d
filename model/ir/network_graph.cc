#include "model/ir/network_graph.h"

#include "model/base/error.h"

namespace neuristor {

void refuse_if(const std::string& obstacle) {
  if (!obstacle.empty()) throw Error("{}", obstacle);
}

void NetworkGraph::append(Population population, const TileMatrix& matrix) {
  const LayerShape& shape = matrix.shape;
  projections.push_back({layers.empty() ? input.name : layers.back().name, population.name,
                         shape.is_dense() ? "dense" : "convolution",
                         std::int64_t{shape.rows()} * shape.columns});
  wiring.push_back(shape.wiring(static_cast<int>(layers.size())));
  layers.push_back(std::move(population));
  matrices.push_back(matrix);
}

Weights NetworkGraph::initial_weights(std::uint64_t seed) const {
  Weights weights;
  for (const TileMatrix& matrix : matrices) {
    weights.emplace_back(matrix.initial_scale * random_weights(matrix.shape.columns,
                                                               matrix.shape.rows(), seed,
                                                               weights.size()));
  }
  return weights;
}

}  // namespace neuristor
