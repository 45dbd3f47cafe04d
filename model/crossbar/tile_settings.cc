#include "neuristor/crossbar/tile_settings.h"

#include <algorithm>

#include "neuristor/base/error.h"
#include "neuristor/device/device.h"

namespace neuristor {

double TileSettings::uS_per_weight(double largest_weight) const {
  return range().span_uS() / (mapping == Mapping::kBalanced ? 1 : 2) /
         (largest_weight > 0 ? largest_weight : 1);
}

CellPair TileSettings::pair_for(double difference_uS) const {
  const auto within = [&](double g_uS) { return std::clamp(g_uS, g_min_uS, g_max_uS); };
  if (mapping == Mapping::kBalanced) {
    return {within(g_min_uS + difference_uS), within(g_min_uS - difference_uS)};
  }
  const double reference_uS = (g_min_uS + g_max_uS) / 2;
  return {within(reference_uS + difference_uS), reference_uS};
}

void check_tile_settings(const TileSettings& settings) {
  if (settings.g_min_uS >= settings.g_max_uS) {
    throw Error("tiles.g_min_uS ({}) must be below tiles.g_max_uS ({})", settings.g_min_uS,
                settings.g_max_uS);
  }
  const ConductanceRange reach = make_device(settings.device, settings.range())->reach();
  if (settings.g_min_uS < reach.low_uS || settings.g_max_uS > reach.high_uS) {
    throw Error(
        "tiles.g_min_uS to tiles.g_max_uS is {:g} to {:g} uS, but the {} device reaches only "
        "{:.5g} to {:.5g} uS",
        settings.g_min_uS, settings.g_max_uS, settings.device.model, reach.low_uS, reach.high_uS);
  }
}

}  // namespace neuristor
