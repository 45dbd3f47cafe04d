// What open-loop pulses do to the nominal cell, which is all that a learning rule knows of it.
#pragma once

#include "model/crossbar/tile_settings.h"

namespace neuristor {

// Throws an Error unless open-loop pulses on a column can change its cells, and no others.
void check_learning_tiles(const TileSettings& settings);

// The state at which a whole pulse up and one down come nearest to cancelling. Of states that are
// alike in that, it is the nearest to the middle of the range.
[[nodiscard]] double symmetry_point_uS(const TileSettings& settings);

// What a pulse of this width adds to a weight's conductance, as the mean of up and down. The cells
// are at the settings' centre, or else in the middle of the range.
[[nodiscard]] double weight_step_uS(const TileSettings& settings, double seconds);

// The settings with their centre at the symmetry point.
[[nodiscard]] TileSettings centred(TileSettings settings);

// The whole pulses that take a weight from 0 to the end of its range, if each is like the first.
[[nodiscard]] double pulses_in_range(const TileSettings& settings);

}  // namespace neuristor
