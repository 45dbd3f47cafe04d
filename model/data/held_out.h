// Which of a user's samples are for training, and which may count as a test.
#pragma once

#include <vector>

#include "model/data/data_record.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

// For a new run. A file with no test samples of its own gives up a random part, which is the same
// for every seed. Copies of a sample stay together.
[[nodiscard]] DataRecord split_samples(const LabelledSamples& samples, double test_fraction);

// The same, but blind to copies, as version 1 did it.
[[nodiscard]] DataRecord split_samples_at_random(const LabelledSamples& samples,
                                                 double test_fraction);

[[nodiscard]] DataRecord record_of(const LabelledSamples& samples, const std::vector<int>& training,
                                   const std::vector<int>& test);

// Those of the record's training samples that the file has, in the order that they had.
[[nodiscard]] std::vector<int> training_rows(const LabelledSamples& samples,
                                             const DataRecord& record);

// In the record's own file, those that were held out. In any other, all that were not trained on.
// If that leaves none, it warns, and gives rows that were.
struct TestRows {
  std::vector<int> rows;
  bool were_trained_on = false;
};
[[nodiscard]] TestRows test_rows(const LabelledSamples& samples, const DataRecord& record,
                                 bool is_own_file);

}  // namespace neuristor
