// A user's own samples as network inputs, and their labels as classes.
#pragma once

#include "model/data/image_folder.h"

namespace neuristor {

struct DataSize {
  int inputs = 0;
  int classes = 0;
  int training_samples = 0;
  int most_steps = 0;  // Of sequences.
  bool has_step_labels = false;
};

// Settles what the settings leave open: the columns, the classes, the scaling and, in their record,
// the samples that are held out. Kept with a run, they make later files mean the same.
DataSize fit_to_own_data(DataSettings& settings);

// Settings that have no record are fitted first.
[[nodiscard]] Dataset load_own_data(DataSettings settings, Split split);

// Those of data.input, with every label 0. The network's inputs tell the axes of sequences apart.
[[nodiscard]] Dataset load_unlabelled(DataSettings settings, int network_inputs = 0);

}  // namespace neuristor
