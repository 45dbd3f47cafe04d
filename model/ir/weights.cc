#include "model/ir/weights.h"

#include <cmath>

namespace neuristor {

void HeldWeights::add(const TiledMatrix& tiles, double row_mV_per_input) {
  if (tiles.bend_mV > 0) bends.push_back(tiles.bend(row_mV_per_input));
  const auto uS_per_weight = static_cast<float>(tiles.uS_per_weight);
  weights.emplace_back(tiles.transfer_uS / uS_per_weight);
  if (tiles.read_variance_uS2.size() == 0) return;
  read_variance.emplace_back(tiles.read_variance_uS2 / uS_per_weight / uS_per_weight);
}

Eigen::MatrixXf random_weights(int outputs, int inputs, std::uint64_t seed, std::uint64_t layer) {
  Random random(seed, StreamId::kInitialWeights, {layer});
  const double bound = 1 / std::sqrt(inputs);
  Eigen::MatrixXf weights(outputs, inputs);
  for (float& weight : weights.reshaped()) {
    weight = static_cast<float>(bound * ((2 * random.uniform()) - 1));
  }
  return weights;
}

}  // namespace neuristor
