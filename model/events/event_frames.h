// Event samples as a Dataset, which gives each as dense frames or as its spikes.
#pragma once

#include "model/data/dataset.h"
#include "model/events/event_set.h"

namespace neuristor {

// Each bin is a frame with a channel for each polarity. An input is its count over `full_count`, up
// to `highest`.
[[nodiscard]] Dataset frames_of(const EventSet& events, double full_count, double highest = 1);

}  // namespace neuristor
