#include "model/learning/local/cell_bank.h"

namespace neuristor {

bool uses_tiles(const WeightSettings& weights, const TileSettings& tiles) {
  const ProgrammingSettings& programming = tiles.programming;
  const Imperfections& faults = tiles.device.imperfections;
  return weights.on_tiles || !tiles.wires.is_ideal() ||
         (programming.avoid_stuck_cells && faults.stuck_low + faults.stuck_high > 0) ||
         (programming.compensate_drift && (faults.drifts() || !faults.relaxation.empty()));
}

CellScale::CellScale(const WeightSettings& weights, const TileSettings& tiles)
    : uA_per_uS_((weights.range_uA[1] - weights.range_uA[0]) / tiles.range().span_uS()),
      zero_uS_(tiles.g_min_uS - (weights.range_uA[0] / uA_per_uS_)),
      read_noise_(tiles.device.imperfections.read_noise),
      read_noise_uS_(tiles.device.imperfections.read_noise_uS) {
  if (!uses_tiles(weights, tiles)) return;
  pairs_ = tiles;
  uA_per_uS_ = 1 / tiles.uS_per_weight(weights.largest_uA());
}

void CellScale::read(const SpikingNetwork& network, std::span<const float> held_uA, Random noise,
                     std::span<float> read_uA) const {
  if (read_noise_ == 0 && read_noise_uS_.empty()) {
    std::ranges::copy(held_uA, read_uA.begin());
    return;
  }
  const LogNormal error(read_noise_);
  for (const int synapse : network.wiring_order) {
    if (!pairs_) {
      const double cell_uS = uS(held_uA[synapse]);
      const double by_state_uS =
          read_noise_uS_.empty() ? 0 : value_at(read_noise_uS_, cell_uS) * noise.normal();
      read_uA[synapse] = uA((cell_uS * error(noise)) + by_state_uS);
      continue;
    }
    const auto [plus_uS, minus_uS] = pairs_->pair_for(held_uA[synapse] / uA_per_uS_);
    const double deviation_uA =
        std::hypot(read_noise_ * std::hypot(plus_uS, minus_uS), value_at(read_noise_uS_, plus_uS),
                   value_at(read_noise_uS_, minus_uS)) *
        uA_per_uS_;
    read_uA[synapse] = held_uA[synapse] + static_cast<float>(deviation_uA * noise.normal());
  }
}

}  // namespace neuristor
