// Recordings of sound as sequences, with the labels and the split that their names give.
#pragma once

#include <filesystem>
#include <vector>

#include "model/data/labelled_samples.h"

namespace neuristor {

// Of a folder or an archive.
[[nodiscard]] bool holds_sounds(const std::filesystem::path& place);

// Each chooses audio.highest_Hz, if it is 0.
[[nodiscard]] LabelledSamples read_labelled_sounds(const std::filesystem::path& place,
                                                   AudioSettings& audio);
// Those of sounds_at(). Each label is empty.
[[nodiscard]] LabelledSamples read_sounds(const std::filesystem::path& place, AudioSettings& audio);

// The file itself if it is a sound, or those in the folder.
[[nodiscard]] std::vector<std::filesystem::path> sounds_at(const std::filesystem::path& place);

}  // namespace neuristor
