// Arrays with a time axis as sequences, with a label for each sample or for each step.
#pragma once

#include "model/data/labelled_samples.h"
#include "model/data/sequences/named_arrays.h"

namespace neuristor {

// It has x and y, or those of each split, and perhaps their lengths. `name` is the file's.
[[nodiscard]] LabelledSamples read_sequence_arrays(const ArrayFile& file, const std::string& name,
                                                   const DataSettings& settings);

// One sequence of steps by channels, or samples of them. Each label is empty.
[[nodiscard]] LabelledSamples unlabelled_sequences(NamedArray array, std::size_t channels);

}  // namespace neuristor
