#include "model/data/labelled_samples.h"

#include <algorithm>
#include <utility>

#include "model/base/error.h"

namespace neuristor {

void check_steps(std::size_t steps, const std::string& name) {
  constexpr std::size_t kMostSteps = 1'000'000;
  if (steps > kMostSteps)
    throw Error("{}: has {} steps, and the limit is {}; cut it into parts", name, steps,
                kMostSteps);
}

void LabelledSamples::add_sequence(std::span<const float> values, std::size_t channels,
                                   std::string label) {
  if (array.values.size() + values.size() > kArrayLimitBytes / sizeof(float)) {
    throw Error("{}: is past the limit of 2^29 values; give a part of it", name);
  }
  if (starts.empty()) starts = {0};
  starts.push_back(starts.back() + (values.size() / channels));
  array.values.insert(array.values.end(), values.begin(), values.end());
  labels.push_back(std::move(label));
  array.shape = {labels.size(), channels};
}

LabelledSamples LabelledSamples::select(std::span<const int> rows) const {
  LabelledSamples part{name, {array.shape, {}}, {}};
  part.array.shape[0] = rows.size();
  part.array.values.reserve(rows.size() * features());
  for (const int row : rows) {
    const std::span<const float> values = values_of(row);
    if (!step_labels.empty()) part.step_labels.push_back(step_labels[row]);
    if (are_sequences()) {
      part.add_sequence(values, features(), labels[row]);
      continue;
    }
    part.array.values.insert(part.array.values.end(), values.begin(), values.end());
    part.labels.push_back(labels[row]);
  }
  if (first_test) {
    part.first_test = std::ranges::count_if(rows, [&](int row) { return row < *first_test; });
  }
  return part;
}

LabelledSamples LabelledSamples::only(Split split) && {
  if (first_test.value_or(0) == 0) return std::move(*this);
  std::vector<int> rows;
  for (int row = 0; row < size(); ++row) {
    if ((row < first_test) == (split == Split::kTrain)) rows.push_back(row);
  }
  return select(rows);
}

LabelledSamples join_splits(std::string name, std::optional<LabelledSamples> training,
                            std::optional<LabelledSamples> test) {
  if (!training || !test) {
    LabelledSamples only = std::move(training ? *training : *test);
    only.first_test = training ? std::nullopt : std::optional(0);
    return only;
  }
  if (training->features() != test->features()) {
    throw Error("{}: has {} values in a sample, but {} has {}", test->name, test->features(),
                training->name, training->features());
  }
  if (training->step_labels.empty() != test->step_labels.empty()) {
    throw Error("{} and {}: only one has a label for each step", training->name, test->name);
  }
  LabelledSamples all = std::move(*training);
  all.name = std::move(name);
  all.first_test = all.size();
  all.array.shape[0] += test->labels.size();
  for (std::size_t row = 1; row < test->starts.size(); ++row) {
    all.starts.push_back(all.starts.back() + test->starts[row] - test->starts[row - 1]);
  }
  all.step_labels.insert(all.step_labels.end(), test->step_labels.begin(), test->step_labels.end());
  all.array.values.insert(all.array.values.end(), test->array.values.begin(),
                          test->array.values.end());
  all.labels.insert(all.labels.end(), test->labels.begin(), test->labels.end());
  return all;
}

}  // namespace neuristor
