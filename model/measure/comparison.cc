#include "model/measure/comparison.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace neuristor {

std::vector<Band> compare_in_bands(std::span<const ChangeAtState> measured,
                                   std::span<const ChangeAtState> drawn, ConductanceRange window) {
  constexpr int kBands = 5;
  const auto by_band = [&](std::span<const ChangeAtState> changes) {
    std::array<std::vector<double>, kBands> bands;
    for (const auto [state_uS, change_uS] : changes) {
      const double place =
          window.span_uS() > 0 ? (window.clamp(state_uS) - window.low_uS) / window.span_uS() : 0;
      bands[std::min(static_cast<int>(place * kBands), kBands - 1)].push_back(change_uS);
    }
    return bands;
  };
  const auto own = by_band(measured);
  const auto model = by_band(drawn);
  const auto edge_uS = [&](int band) {
    return std::lerp(window.low_uS, window.high_uS, 1.0 * band / kBands);
  };
  std::vector<Band> bands;
  for (int band = 0; band < kBands; ++band) {
    if (own[band].size() < 2) continue;
    bands.push_back({{edge_uS(band), edge_uS(band + 1)},
                     static_cast<int>(own[band].size()),
                     estimate_mean(own[band]),
                     estimate_mean(model[band])});
  }
  return bands;
}

}  // namespace neuristor
