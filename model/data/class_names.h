// From a user's labels, which are text, to the numbers of the network's outputs, and back.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/data/data_settings.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

// Names with "|" between them. A backslash comes before a "|" or a backslash in a name.
[[nodiscard]] std::string join_names(const std::vector<std::string>& names);
[[nodiscard]] std::vector<std::string> split_names(const std::string& list);

// Each output's label. One that data.classes does not name has its number.
[[nodiscard]] std::vector<std::string> class_names(const DataSettings& settings, int outputs);

// Leaves out, with a warning, the samples whose label is empty or a mark such as NA.
void drop_unlabelled(LabelledSamples& samples, const DataSettings& settings);

// Fills data.classes, unless it is set. Whole numbers up to 255 are the classes themselves, and
// other labels are sorted as text. Warns of labels that do not look like classes.
void name_classes(const LabelledSamples& samples, DataSettings& settings);

// Throws an Error for a label that is no class.
[[nodiscard]] std::vector<std::uint8_t> classes_of(const LabelledSamples& samples,
                                                   const DataSettings& settings);

}  // namespace neuristor
