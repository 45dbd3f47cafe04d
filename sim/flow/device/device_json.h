// A device's figures and curves, for results and for pages.
#pragma once

#include "model/crossbar/tile_settings.h"
#include "model/store/json.h"

namespace neuristor {

// Its model, range, states, asymmetry and noise. What the model does not have is null.
[[nodiscard]] Json figures_to_json(const TileSettings& tiles);

// `up` and `down`, each with the mean and the deviation of a step by state. Null if it has no
// steps.
[[nodiscard]] Json steps_to_json(const TileSettings& tiles);

// For each measured age, `age_s` and the mean and the deviation of the `changes` by state.
[[nodiscard]] Json relaxation_to_json(const TileSettings& tiles);

}  // namespace neuristor
