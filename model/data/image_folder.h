// Finds and reads a data set of images: IDX files, or a user's own samples.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "model/data/data_settings.h"
#include "model/data/dataset.h"

namespace neuristor {

// The absolute form of `path`, or else `name` under $NEURISTOR_DATA or /usr/share/datasets.
[[nodiscard]] std::filesystem::path locate_data(const DataSettings& settings);

// True if the folder or archive has a file with the name of that split's images.
[[nodiscard]] bool holds_images(const std::filesystem::path& place, Split split);

[[nodiscard]] Dataset load_images(const DataSettings& settings, Split split);

// True if the settings lead to a user's own samples.
[[nodiscard]] bool is_own_data(const DataSettings& settings);

}  // namespace neuristor
