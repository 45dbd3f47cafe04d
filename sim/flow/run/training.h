// Trains in a run folder, from its checkpoint if it has one.
#pragma once

#include "model/data/dataset.h"
#include "model/store/json.h"
#include "model/store/run_folder.h"
#include "sim/flow/context.h"

namespace neuristor {

// Saves the weights. Returns the speed, the sizes of the splits, and each epoch's record. The rest
// of the ranks must be in with_training_help; they read the data from `data_path`.
[[nodiscard]] Json train(const RunFolder& run, const TrainingSplit& images, const Context& context,
                         const std::string& data_path = {});

// The root does the work. The others take their share of any training in it, and return null.
[[nodiscard]] Json with_training_help(const Context& context, const std::function<Json()>& work);

}  // namespace neuristor
