#include "model/learning/gradient/hardware_aware.h"

#include <algorithm>
#include <cmath>

#include "model/base/parallel.h"
#include "model/base/random.h"

namespace neuristor {

HardwareAwareness::HardwareAwareness(const AwarenessSettings& settings, const TileSettings& tiles,
                                     std::uint64_t seed, int threads, std::size_t matrices)
    : settings_(settings),
      tiles_(tiles),
      device_(make_device(tiles.device, tiles.range())),
      seed_(seed),
      threads_(threads),
      matrices_(matrices) {}

const Weights& HardwareAwareness::on_cells(const Weights& weights, std::uint64_t batch) {
  constexpr int kWeightsPerTask = 4096;
  held_ = weights;
  for (std::uint64_t layer = 0; layer < std::min(held_.size(), matrices_); ++layer) {
    const std::span values(held_[layer].data(), held_[layer].size());
    const double uS_per_weight = tiles_.uS_per_weight(held_[layer].cwiseAbs().maxCoeff());
    parallel_for(
        parts_of(static_cast<int>(values.size()), kWeightsPerTask), threads_,
        [&](int task, int /*worker*/) {
          Random random(seed_, StreamId::kTrainingNoise,
                        {batch, layer, static_cast<std::uint64_t>(task)});
          const std::span rest = values.subspan(static_cast<std::size_t>(task) * kWeightsPerTask);
          for (float& weight : rest.first(std::min<std::size_t>(rest.size(), kWeightsPerTask))) {
            auto [plus_uS, minus_uS] = tiles_.pair_for(weight * uS_per_weight);
            if (settings_.quantisation) {
              plus_uS = device_->nearest_state_uS(plus_uS);
              minus_uS = device_->nearest_state_uS(minus_uS);
            }
            const double spread_uS = settings_.conductance_noise *
                                     std::sqrt((plus_uS * plus_uS) + (minus_uS * minus_uS));
            weight = static_cast<float>((plus_uS - minus_uS + (spread_uS * random.normal())) /
                                        uS_per_weight);
          }
        });
  }
  return held_;
}

void HardwareAwareness::clip(Weights& weights) const {
  if (settings_.clip_sigmas == 0) return;
  for (Eigen::MatrixXf& matrix : std::span(weights).first(std::min(weights.size(), matrices_))) {
    const auto limit =
        static_cast<float>(settings_.clip_sigmas * matrix.norm() / std::sqrt(matrix.size()));
    matrix = matrix.cwiseMax(-limit).cwiseMin(limit);
  }
}

}  // namespace neuristor
