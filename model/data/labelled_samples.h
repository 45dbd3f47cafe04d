// A user's own samples and labels, as they stand in the file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/data/array_file.h"
#include "model/data/data_settings.h"
#include "model/data/dataset.h"

namespace neuristor {

struct LabelledSamples {
  std::string name;                 // For messages.
  FloatArray array;                 // The first axis counts the samples.
  std::vector<std::string> labels;  // As they were typed.
  // If the file sets test samples apart, they are those from this one on.
  std::optional<int> first_test{};
  // Of sequences, whose array has the shape samples by channels, but the values of all their steps:
  // the first step of each sample, and then the end of the last.
  std::vector<std::size_t> starts{};
  std::vector<StepLabels> step_labels{};  // Classes. If it has them, a label is the commonest.

  [[nodiscard]] bool are_sequences() const { return !starts.empty(); }
  // `values` is [step][channel].
  void add_sequence(std::span<const float> values, std::size_t channels, std::string label);
  // Of a sequence, those of one step.

  [[nodiscard]] int size() const { return static_cast<int>(labels.size()); }
  [[nodiscard]] std::size_t features() const {
    return are_sequences() ? array.shape[1] : array.values.size() / labels.size();
  }
  [[nodiscard]] std::span<const float> values_of(std::size_t row) const {
    const std::size_t first = are_sequences() ? starts[row] : row;
    const std::size_t steps = are_sequences() ? starts[row + 1] - first : 1;
    return std::span(array.values).subspan(first * features(), steps * features());
  }

  // Rows before first_test must come first.
  [[nodiscard]] LabelledSamples select(std::span<const int> rows) const;
  // All, unless it has both splits.
  [[nodiscard]] LabelledSamples only(Split split) &&;
};

// Throws an Error for a sequence that is too long.
void check_steps(std::size_t steps, const std::string& name);

// One of the two may be absent. Throws an Error if their samples differ in size.
[[nodiscard]] LabelledSamples join_splits(std::string name, std::optional<LabelledSamples> training,
                                          std::optional<LabelledSamples> test);

}  // namespace neuristor
