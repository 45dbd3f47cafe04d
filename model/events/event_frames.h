// Event samples as dense frames, for networks whose inputs are levels and not spikes.
#pragma once

#include "neuristor/data/image_set.h"
#include "neuristor/events/event_set.h"

namespace neuristor {

// Each bin is a frame of two channels. An input is its count over `full_count`, and at most 1.
[[nodiscard]] ImageSet frames_of(const EventSet& events, double full_count);

}  // namespace neuristor
