// The TiOx model of Messaris et al.
#pragma once

#include "model/device/device_settings.h"

namespace neuristor {

// The resistance after a constant pulse, in closed form. A positive voltage raises it.
[[nodiscard]] double messaris_ohm(const MessarisParameters& parameters, double ohm, double volt,
                                  double seconds);

}  // namespace neuristor
