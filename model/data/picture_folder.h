// Pictures in a folder for each class, with or without folders for the splits above those.
#pragma once

#include <filesystem>
#include <vector>

#include "model/data/data_settings.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

[[nodiscard]] bool holds_picture_classes(const std::filesystem::path& folder);

// A class's label is its folder's name. Each picture is brought to data.picture_shape, which is
// chosen if it is empty.
[[nodiscard]] LabelledSamples read_picture_classes(const std::filesystem::path& folder,
                                                   DataSettings& settings);

// The file itself if it is a picture, or else those in the folder, in the order of their names.
[[nodiscard]] std::vector<std::filesystem::path> pictures_at(const std::filesystem::path& place);

// Those of pictures_at, with empty labels.
[[nodiscard]] LabelledSamples read_pictures(const std::filesystem::path& place,
                                            DataSettings& settings);

}  // namespace neuristor
