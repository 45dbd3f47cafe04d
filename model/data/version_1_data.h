// Runs of version 1 kept no record of their samples. The only way to find those that they held out
// is to read and split the file exactly as they did, so none of this may change.
#pragma once

#include "model/data/data_settings.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

// If the settings' record has no rows, it is given them.
[[nodiscard]] LabelledSamples read_version_1_data(DataSettings& settings);

}  // namespace neuristor
