#include "sim/flow/device/device_json.h"

#include <cmath>

#include "model/device/relaxation.h"
#include "model/measure/device_figures.h"

namespace neuristor {

Json figures_to_json(const TileSettings& tiles) {
  const auto up = figures_of(tiles.device, tiles.range(), Direction::kSet);
  const auto down = figures_of(tiles.device, tiles.range(), Direction::kReset);
  const Imperfections& faults = tiles.device.imperfections;
  const double middle_uS = tiles.range().middle_uS();
  return {{"model", tiles.device.model},
          {"g_min_uS", tiles.g_min_uS},
          {"g_max_uS", tiles.g_max_uS},
          {"states_up", up ? Json(up->states) : Json()},
          {"states_down", down ? Json(down->states) : Json()},
          {"asymmetry", up && down ? Json(asymmetry_of(*up, *down)) : Json()},
          {"cycle_noise", up && down ? Json((up->cycle_noise + down->cycle_noise) / 2) : Json()},
          {"cycle_noise_up", up ? Json(up->cycle_noise) : Json()},
          {"cycle_noise_down", down ? Json(down->cycle_noise) : Json()},
          {"read_noise_uS",
           std::hypot(faults.read_noise * middle_uS, value_at(faults.read_noise_uS, middle_uS))},
          {"device_variation", faults.device_variation},
          {"range_variation", faults.range_variation}};
}

Json steps_to_json(const TileSettings& tiles) {
  Json steps;
  if (!make_device(tiles.device, tiles.range())->is_incremental()) return steps;
  for (const Direction direction : kDirections) {
    for (const auto [state_uS, mean_uS, deviation_uS] :
         steps_by_state(tiles.device, tiles.range(), direction))
      steps[name_of(direction)].push_back({state_uS, mean_uS, deviation_uS});
  }
  return steps;
}

Json relaxation_to_json(const TileSettings& tiles) {
  const Relaxation table(tiles.device.imperfections.relaxation);
  Json ages = Json::array();
  for (int row = 0; row < table.rows(); ++row) {
    if (row == 0 || table.age_s(row) != table.age_s(row - 1))
      ages.push_back({{"age_s", table.age_s(row)}});
    const double written_uS = table.written_uS(row);
    const auto [mean_uS, variance] = table.moments(written_uS, table.age_s(row));
    ages.back()["changes"].push_back({written_uS, mean_uS - written_uS, std::sqrt(variance)});
  }
  return ages;
}

}  // namespace neuristor
