#include "model/data/labelled_samples.h"

#include <algorithm>
#include <utility>

#include "model/base/error.h"

namespace neuristor {

LabelledSamples LabelledSamples::select(std::span<const int> rows) const {
  LabelledSamples part{name, {array.shape, {}}, {}};
  part.array.shape[0] = rows.size();
  part.array.values.reserve(rows.size() * features());
  for (const int row : rows) {
    const std::span<const float> values = values_of(row);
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
  LabelledSamples all = std::move(*training);
  all.name = std::move(name);
  all.first_test = all.size();
  all.array.shape[0] += test->labels.size();
  all.array.values.insert(all.array.values.end(), test->array.values.begin(),
                          test->array.values.end());
  all.labels.insert(all.labels.end(), test->labels.begin(), test->labels.end());
  return all;
}

}  // namespace neuristor
