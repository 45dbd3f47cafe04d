// A user's own samples and labels, from npz or CSV, as they stand in the file.
#pragma once

#include <optional>
#include <string>

#include "neuristor/data/array_file.h"

namespace neuristor {

struct LabelledArray {
  std::string name;                 // For messages.
  FloatArray samples;               // The first axis counts them.
  std::vector<std::string> labels;  // A number is written in its shortest form.

  [[nodiscard]] std::size_t features() const { return samples.values.size() / labels.size(); }
};

struct LabelledFile {
  std::optional<LabelledArray> training;  // Or all, if the file has no splits.
  std::optional<LabelledArray> test;
};

// True for a CSV or npz file, and for a folder with one whose name has "train" or "test".
[[nodiscard]] bool holds_arrays(const std::filesystem::path& place);

// `label_column` is a CSV column's name, or its number from 1. If empty, it is looked for.
[[nodiscard]] LabelledFile read_labelled(const std::filesystem::path& place,
                                         const std::string& label_column);

}  // namespace neuristor
