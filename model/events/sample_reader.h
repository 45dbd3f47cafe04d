// Decodes the samples of a catalogue, one file at a time.
#pragma once

#include <functional>

#include "model/events/catalogue.h"
#include "model/events/caveats.h"
#include "model/events/recording.h"

namespace neuristor {

// The sample is those events of the recording that are inside the window.
using SampleVisitor = std::function<void(int sample, const Recording& recording, Window window)>;

// Visits the first `count` samples, in the order in which their files are stored. Returns the
// set's sensor, which is that of its first few samples whatever `count` is. Throws an Error for a
// later sample that does not fit it.
Sensor for_each_sample(const Catalogue& catalogue, int count, const ReadSettings& settings,
                       CaveatTally& caveats, const SampleVisitor& visit);

}  // namespace neuristor
