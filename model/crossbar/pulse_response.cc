#include "model/crossbar/pulse_response.h"

#include <cmath>
#include <memory>

#include "model/base/error.h"
#include "model/device/device.h"

namespace neuristor {

void check_learning_tiles(const TileSettings& settings) {
  if (!make_device(settings.device, settings.range())->is_incremental()) {
    throw Error(
        "the {} device is set in one write, and cannot learn by small pulses; try --set "
        "device.model=linear",
        settings.device.model);
  }
  if (!settings.programming.selectors) {
    throw Error("programming.selectors is false, but a write to a whole column needs them");
  }
  if (weight_step_uS(settings, settings.device.pulse_us * 1e-6) <= 0) {
    throw Error(
        "pulses of {:g} and {:g} V do not move the {} device at {:g} uS; change device.write_V, or "
        "device.set_V and device.reset_V",
        whole_pulse(settings.device, Direction::kSet).volt,
        whole_pulse(settings.device, Direction::kReset).volt, settings.device.model,
        settings.range().middle_uS());
  }
}

// The ends of the range are left out, since a weight needs room on both sides.
double symmetry_point_uS(const TileSettings& settings) {
  constexpr int kStatesOnEachSide = 50;
  constexpr double kFarthest = 0.25;  // From the middle, as a part of the range.
  constexpr double kClearlyBetter = 1e-6;
  const std::unique_ptr<Device> device = make_device(settings.device, settings.range());
  double best_uS = settings.range().middle_uS();
  double least_asymmetry = 1;
  for (int distance = 0; distance <= kStatesOnEachSide; ++distance) {
    for (const int side : {-1, 1}) {
      const double g_uS =
          settings.range().middle_uS() +
          (side * distance * kFarthest * settings.range().span_uS() / kStatesOnEachSide);
      const auto step_uS = [&](Direction direction) {
        return device->respond_uS(g_uS, whole_pulse(settings.device, direction)) - g_uS;
      };
      const double up_uS = step_uS(Direction::kSet);
      const double down_uS = -step_uS(Direction::kReset);
      if (up_uS <= 0 || down_uS <= 0) continue;
      const double asymmetry = std::abs(up_uS - down_uS) / (up_uS + down_uS);
      if (asymmetry > least_asymmetry - kClearlyBetter) continue;
      least_asymmetry = asymmetry;
      best_uS = g_uS;
    }
  }
  return best_uS;
}

double weight_step_uS(const TileSettings& settings, double seconds) {
  const std::unique_ptr<Device> device = make_device(settings.device, settings.range());
  const auto after_uS = [&](Direction direction) {
    return device->respond_uS(settings.centre_uS.value_or(settings.range().middle_uS()),
                              part_of_pulse(settings.device, direction, seconds));
  };
  const int cells_pulsed = settings.mapping == Mapping::kBalanced ? 2 : 1;
  return cells_pulsed * (after_uS(Direction::kSet) - after_uS(Direction::kReset)) / 2;
}

TileSettings centred(TileSettings settings) {
  settings.centre_uS = symmetry_point_uS(settings);
  return settings;
}

double pulses_in_range(const TileSettings& settings) {
  return settings.uS_per_weight(1) /
         weight_step_uS(centred(settings), settings.device.pulse_us * 1e-6);
}

}  // namespace neuristor
