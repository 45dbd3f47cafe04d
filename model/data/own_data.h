// A user's own samples as network inputs, and their labels as classes.
#pragma once

#include "neuristor/data/image_folder.h"

namespace neuristor {

struct DataSize {
  int inputs = 0;
  int classes = 0;
};

// Gives the scaling and the names of the classes from the training samples, where the settings have
// none. Kept with a run, they make later files mean the same.
DataSize fit_to_own_data(DataSettings& settings);

// A file that has no test samples gives up a random part, which is the same for every seed.
[[nodiscard]] ImageSet load_own_data(DataSettings settings, Split split);

// Those of data.input, with every label 0.
[[nodiscard]] ImageSet load_unlabelled(DataSettings settings);

}  // namespace neuristor
