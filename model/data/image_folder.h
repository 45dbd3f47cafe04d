// Finds and reads a data set of images: IDX files, or a user's own arrays.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "neuristor/data/image_set.h"

namespace neuristor {

struct DataSettings {
  std::string name = "fashion-mnist";
  std::string path;  // A folder or an archive. If empty, `name` is looked up.
  int samples = 0;   // The most samples to take from each split; 0 takes all.
  // The first and the end of the training images that stand in for the test images.
  std::vector<int> test_range{};
  std::string input{};  // An array without labels, to run in place of the test samples.

  // Only for a user's own arrays. An input is (value - offset) / scale; a list has one number for
  // all the inputs, or one for each.
  std::vector<double> offset{};
  std::vector<double> scale{};
  std::string classes{};  // Their names, with "|" between them. If empty, labels are numbers.
  std::string label_column{};
  double test_fraction = 0.2;
};

enum class Split : std::uint8_t { kTrain, kTest };

[[nodiscard]] constexpr std::string_view name_of(Split split) {
  return split == Split::kTrain ? "train" : "test";
}

// The absolute form of `path`, or else `name` under $NEURISTOR_DATA or /usr/share/datasets.
[[nodiscard]] std::filesystem::path locate_data(const DataSettings& settings);

// True if the folder or archive has a file with the name of that split's images.
[[nodiscard]] bool holds_images(const std::filesystem::path& place, Split split);

[[nodiscard]] ImageSet load_images(const DataSettings& settings, Split split);

// True if the settings lead to a user's own arrays.
[[nodiscard]] bool is_own_data(const DataSettings& settings);

}  // namespace neuristor
