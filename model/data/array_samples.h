// Samples that are floats in memory.
#pragma once

#include "model/data/dataset.h"

namespace neuristor {

// `like` gives the labels and a frame's size. `values` is [sample][frame][channel][row][column].
[[nodiscard]] Dataset samples_of(Dataset like, std::vector<float> values);

// The same for sequences: `like` has their lengths.
[[nodiscard]] Dataset sequences_of(Dataset like, std::vector<float> values);

// In each `every`-th of the frames, the sample's next one or its last again. The others are 0.
[[nodiscard]] Dataset held_for(const Dataset& images, int frames, int every);

}  // namespace neuristor
