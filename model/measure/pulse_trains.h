// The trains of pulses in a table, with or without their conditions.
#pragma once

#include "model/measure/measured_table.h"

namespace neuristor {

[[nodiscard]] std::vector<PulseTrain> trains_in(const MeasuredTable& table,
                                                const MeasurementHints& hints,
                                                Assumptions& assumptions);

// The pulse that the hints give for a direction, or else the usual one.
[[nodiscard]] PulseShape hinted_pulse(Direction direction, const MeasurementHints& hints,
                                      Assumptions& assumptions);

// Where readings turn from rising to falling, or back, as against merely being noisy. The last is
// the end of the readings.
[[nodiscard]] std::vector<std::size_t> turning_points(std::span<const double> reads);

}  // namespace neuristor
