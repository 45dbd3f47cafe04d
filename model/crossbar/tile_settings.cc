#include "model/crossbar/tile_settings.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "model/base/error.h"
#include "model/device/device.h"
#include "model/device/relaxation.h"

namespace neuristor {

double TileSettings::uS_per_weight(double largest_weight) const {
  return range().span_uS() / (mapping == Mapping::kBalanced ? 1 : 2) /
         (largest_weight > 0 ? largest_weight : 1);
}

CellPair TileSettings::pair_for(double difference_uS) const {
  if (mapping == Mapping::kBalanced && centre_uS) {
    const double half_uS = std::clamp(difference_uS, -range().span_uS(), range().span_uS()) / 2;
    // A pair that would leave the range slides back into it.
    const double middle_uS =
        std::min(std::max(*centre_uS, g_min_uS + std::abs(half_uS)), g_max_uS - std::abs(half_uS));
    return {middle_uS + half_uS, middle_uS - half_uS};
  }
  if (mapping == Mapping::kBalanced) {
    return {range().clamp(g_min_uS + difference_uS), range().clamp(g_min_uS - difference_uS)};
  }
  const double reference_uS = centre_uS.value_or(range().middle_uS());
  return {range().clamp(reference_uS + difference_uS), reference_uS};
}

void check_conductance_range(const TileSettings& settings) {
  if (settings.g_min_uS >= settings.g_max_uS) {
    throw Error("tiles.g_min_uS ({}) must be below tiles.g_max_uS ({})", settings.g_min_uS,
                settings.g_max_uS);
  }
}

void check_tile_settings(const TileSettings& settings) {
  check_conductance_range(settings);
  const Imperfections& faults = settings.device.imperfections;
  Relaxation(faults.relaxation).check();
  const std::vector<double>& noise_uS = faults.read_noise_uS;
  for (std::size_t at = 0; at < noise_uS.size(); at += 2) {
    if (noise_uS.size() % 2 == 0 && (at == 0 || noise_uS[at] > noise_uS[at - 2])) continue;
    throw Error(
        "device.read_noise_uS needs pairs of a conductance and its deviation, with rising "
        "conductances");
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
