// Trains in a run folder, from its checkpoint if it has one.
#pragma once

#include "neuristor/data/image_set.h"
#include "neuristor/flow/context.h"
#include "neuristor/store/json.h"
#include "neuristor/store/run_folder.h"

namespace neuristor {

// Images, or the frames of event data. The first `samples`, or all for 0. Throws an Error if they
// do not fit the network.
[[nodiscard]] ImageSet load_samples(const Experiment& experiment, Split split, int samples);

[[nodiscard]] TrainingSplit load_training_split(const Experiment& experiment);

// Saves the weights. Returns the speed, the sizes of the splits, and each epoch's record.
[[nodiscard]] Json train(const RunFolder& run, const TrainingSplit& images, const Context& context);

}  // namespace neuristor
