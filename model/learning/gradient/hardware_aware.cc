#include "model/learning/gradient/hardware_aware.h"

#include <algorithm>
#include <cmath>

#include "model/base/parallel.h"
#include "model/base/random.h"
#include "model/device/relaxation.h"

namespace neuristor {

HardwareAwareness::HardwareAwareness(const AwarenessSettings& settings, const TileSettings& tiles,
                                     std::uint64_t seed, int threads, std::size_t matrices)
    : settings_(settings),
      tiles_(tiles),
      device_(make_device(tiles.device, tiles.range())),
      seed_(seed),
      threads_(threads),
      matrices_(matrices),
      relaxes_(settings.devices && !tiles.device.imperfections.relaxation.empty()) {
  if (relaxes_ && RelaxationPlan::is_wanted(tiles)) plan_.emplace(tiles);
}

inline double HardwareAwareness::difference_on_cells_uS(double wanted_uS,
                                                        const double* normals) const {
  const Imperfections& faults = tiles_.device.imperfections;
  CellPair pair = plan_ ? plan_->pair_for(wanted_uS) : tiles_.pair_for(wanted_uS);
  auto& [plus_uS, minus_uS] = pair;
  for (double* cell_uS : {&plus_uS, &minus_uS}) {
    if (plan_) *cell_uS = plan_->to_write_uS(*cell_uS);
    if (settings_.quantisation) *cell_uS = device_->nearest_state_uS(*cell_uS);
    if (relaxes_)
      *cell_uS = Relaxation(faults.relaxation).relaxed_uS(*cell_uS, faults.age_s, *normals++);
  }
  const double spread_uS =
      settings_.conductance_noise * std::sqrt((plus_uS * plus_uS) + (minus_uS * minus_uS));
  return plus_uS - minus_uS + (spread_uS * *normals);
}

const Weights& HardwareAwareness::on_cells(const Weights& weights, std::uint64_t batch) {
  constexpr int kWeightsPerTask = 4096;
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): a copy would slow every batch.
  if (settings_.conductance_noise == 0 && !settings_.quantisation && !relaxes_) return weights;
  held_ = weights;
  for (std::uint64_t layer = 0; layer < std::min(held_.size(), matrices_); ++layer) {
    const std::span values(held_[layer].data(), held_[layer].size());
    const double uS_per_weight = (plan_ ? plan_->relaxed_settings() : tiles_)
                                     .uS_per_weight(held_[layer].cwiseAbs().maxCoeff());
    parallel_for(
        parts_of(static_cast<int>(values.size()), kWeightsPerTask), threads_,
        [&](int task, int /*worker*/) {
          Random random(seed_, StreamId::kTrainingNoise,
                        {batch, layer, static_cast<std::uint64_t>(task)});
          const std::span rest = values.subspan(static_cast<std::size_t>(task) * kWeightsPerTask);
          const std::span own = rest.first(std::min<std::size_t>(rest.size(), kWeightsPerTask));
          const std::size_t draws = relaxes_ ? 3 : 1;  // For each weight.
          std::vector<double> normals(own.size() * draws);
          random.fill_normal(normals);
          for (std::size_t i = 0; i < own.size(); ++i) {
            own[i] = static_cast<float>(
                difference_on_cells_uS(own[i] * uS_per_weight, &normals[i * draws]) /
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
