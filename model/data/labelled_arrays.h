// Samples and labels in an npz file.
#pragma once

#include <array>
#include <filesystem>

#include "model/data/labelled_samples.h"

namespace neuristor {

inline constexpr std::array kSampleNames{"x", "images", "inputs", "data", "arr_0", "features"};
inline constexpr std::array kLabelNames{"y", "labels", "targets", "target", "arr_1", "label"};

// Removes and gives the first name that has one of the roles, with the split's `part` beside it.
[[nodiscard]] std::optional<std::string> take_array_name(std::vector<std::string>& names,
                                                         std::span<const char* const> roles,
                                                         std::string_view part);

// The shortest text that stands for it in the array's own type.
[[nodiscard]] std::string number_label(double value);

// From x and y, or x_train, y_train, x_test and y_test, or the other usual names. A label is a
// number, a text or one-hot. Warns of arrays that it does not use.
[[nodiscard]] LabelledSamples read_labelled_arrays(const std::filesystem::path& path);

// Events have arrays named x and y too, and times beside them.
[[nodiscard]] bool holds_labelled_arrays(const std::filesystem::path& path);

}  // namespace neuristor
