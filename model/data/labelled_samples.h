// A user's own samples and labels, as they stand in the file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/data/array_file.h"
#include "model/data/data_settings.h"

namespace neuristor {

struct LabelledSamples {
  std::string name;                 // For messages.
  FloatArray array;                 // The first axis counts the samples.
  std::vector<std::string> labels;  // As they were typed.
  // If the file sets test samples apart, they are those from this one on.
  std::optional<int> first_test{};

  [[nodiscard]] int size() const { return static_cast<int>(labels.size()); }
  [[nodiscard]] std::size_t features() const { return array.values.size() / labels.size(); }
  [[nodiscard]] std::span<const float> values_of(std::size_t row) const {
    return std::span(array.values).subspan(row * features(), features());
  }

  // Rows before first_test must come first.
  [[nodiscard]] LabelledSamples select(std::span<const int> rows) const;
  // All, unless it has both splits.
  [[nodiscard]] LabelledSamples only(Split split) &&;
};

// One of the two may be absent. Throws an Error if their samples differ in size.
[[nodiscard]] LabelledSamples join_splits(std::string name, std::optional<LabelledSamples> training,
                                          std::optional<LabelledSamples> test);

}  // namespace neuristor
