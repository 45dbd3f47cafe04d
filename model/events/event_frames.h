// Event samples as dense frames, for networks whose inputs are levels and not spikes.
#pragma once

#include "model/data/dataset.h"
#include "model/events/event_set.h"

namespace neuristor {

// Each bin is a frame with a channel for each polarity. An input is its count over `full_count`, up
// to `highest`.
[[nodiscard]] Dataset frames_of(const EventSet& events, double full_count, double highest = 1);

// The recordings behind a result of frames_of, or behind a selection from one.
[[nodiscard]] EventSet events_of(const Dataset& frames);

}  // namespace neuristor
