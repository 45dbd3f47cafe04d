#include "model/crossbar/tile_settings.h"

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
  if (mapping == Mapping::kBalanced) {
    return {range().clamp(g_min_uS + difference_uS), range().clamp(g_min_uS - difference_uS)};
  }
  const double reference_uS = range().middle_uS();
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
  if (nominal_step_uS(settings, settings.device.pulse_us * 1e-6) <= 0) {
    throw Error(
        "pulses of {:g} and {:g} V do not move the {} device at {:g} uS; change device.write_V, or "
        "device.set_V and device.reset_V",
        whole_pulse(settings.device, Direction::kSet).volt,
        whole_pulse(settings.device, Direction::kReset).volt, settings.device.model,
        settings.range().middle_uS());
  }
}

double nominal_step_uS(const TileSettings& settings, double seconds) {
  const std::unique_ptr<Device> device = make_device(settings.device, settings.range());
  const auto after_uS = [&](Direction direction) {
    return device->respond_uS(settings.range().middle_uS(),
                              part_of_pulse(settings.device, direction, seconds));
  };
  return (after_uS(Direction::kSet) - after_uS(Direction::kReset)) / 2;
}

}  // namespace neuristor
