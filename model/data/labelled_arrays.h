// Samples and labels in an npz file.
#pragma once

#include <filesystem>

#include "model/data/labelled_samples.h"

namespace neuristor {

// From x and y, or x_train, y_train, x_test and y_test, or the other usual names. A label is a
// number, a text or one-hot. Warns of arrays that it does not use.
[[nodiscard]] LabelledSamples read_labelled_arrays(const std::filesystem::path& path);

// Events have arrays named x and y too, and times beside them.
[[nodiscard]] bool holds_labelled_arrays(const std::filesystem::path& path);

}  // namespace neuristor
