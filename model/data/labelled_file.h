// Finds a user's own samples in a file or a folder, whatever their format.
#pragma once

#include <filesystem>

#include "model/data/data_settings.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

// True for a table or an npz file, a folder with one that is named for a split, and folders of
// pictures.
[[nodiscard]] bool holds_own_data(const std::filesystem::path& place);

// The columns of a run's data, and the shape of its pictures, are as its settings say. Without a
// run they are chosen, and written into the settings.
[[nodiscard]] LabelledSamples read_labelled(const std::filesystem::path& place,
                                            DataSettings& settings);

// From data.input. Each label is empty.
[[nodiscard]] LabelledSamples read_unlabelled(DataSettings settings);

}  // namespace neuristor
