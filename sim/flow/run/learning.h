// Online learning in a run folder, at the experiment's level, from its checkpoint if it has one.
// A MIF network must have its trained weights in the folder. Saves what was learnt, unless lockstep
// finds a mismatch. Returns what it took: events, writes, wear, and each epoch's record.
#pragma once

#include "model/data/dataset.h"
#include "sim/flow/hardware/verification.h"

namespace neuristor {

[[nodiscard]] Json learn(const RunFolder& folder, const TrainingSplit& samples,
                         const RtlOptions& options, const Context& context);

// Throws an Error if the learning could not start, so that no work is done before it in vain.
void check_learnable(const Experiment& experiment, const RtlOptions& options);

}  // namespace neuristor
