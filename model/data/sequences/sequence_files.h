// Finds a user's sequences in a file, a folder or an archive, whatever their format.
#pragma once

#include <filesystem>

#include "model/data/labelled_samples.h"

namespace neuristor {

// True for sounds and MAT files, which can be nothing else. An npz file may hold images too.
[[nodiscard]] bool holds_sequences(const std::filesystem::path& place);
// True for npz and MAT files, and for folders of them.
[[nodiscard]] bool holds_sequence_arrays(const std::filesystem::path& place);
// Throws an Error that names the way out, if it does.
void refuse_sequences(const std::filesystem::path& place);

[[nodiscard]] LabelledSamples read_labelled_sequences(const std::filesystem::path& place,
                                                      DataSettings& settings);

// From data.input, for a network with so many inputs. Each label is empty.
[[nodiscard]] LabelledSamples read_unlabelled_sequences(DataSettings settings, int inputs);

}  // namespace neuristor
