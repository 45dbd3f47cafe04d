// The points of the plots that show a fit's data and its model.
#pragma once

#include "model/measure/device_fit.h"
#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] Json fit_plots(const DeviceFit& fit);

}  // namespace neuristor
