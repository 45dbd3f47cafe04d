// One device from all that was measured of it.
#pragma once

#include "model/crossbar/tile_settings.h"
#include "model/measure/iv_fit.h"
#include "model/measure/pulse_fit.h"
#include "model/measure/relaxation_fit.h"

namespace neuristor {

struct DeviceFit {
  TileSettings tiles;      // Its device, its range and how to program it.
  bool has_range = false;  // Otherwise nothing showed one, and that of `tiles` is the usual.
  Verdict verdict{};
  std::optional<PulseFit> pulses{};
  std::optional<IvFit> iv{};
  std::optional<RelaxationFit> relaxation{};
};

// `model` is that of the pulses, or empty for the one that suits them.
[[nodiscard]] DeviceFit fit_device(Measurements& measurements, const std::string& model = "");

}  // namespace neuristor
