// Which data set to read, and how.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "model/data/data_record.h"

namespace neuristor {

// The mel filter bank that turns sound into a sequence.
struct AudioSettings {
  int bands = 32;
  double hop_ms = 16;
  double window_ms = 32;
  double range_dB = 50;   // Below a recording's loudest band. What is quieter is 0.
  double highest_Hz = 0;  // For 0, it is chosen from the data.
};

struct DataSettings {
  std::string name = "fashion-mnist";
  std::string path;  // A file, a folder or an archive. If empty, `name` is looked up.
  int samples = 0;   // The most samples to take from each split; 0 takes all.
  // The first and the end of the training images that stand in for the test images.
  std::vector<int> test_range{};
  std::string input{};  // Samples without labels, to run in place of the test samples.

  // The rest is only for a user's own samples. What is left empty is chosen from the data.
  // An input is (value - offset) / scale. A list has one number for all the inputs, or one for
  // each.
  std::vector<double> offset{};
  std::vector<double> scale{};
  std::string classes{};  // Their names, as join_names gives them. If empty, labels are numbers.
  // A column is named by its heading, or as "#3" for the third.
  std::string label_column{};  // Or, if they are one-hot, several, as join_names gives them.
  double test_fraction = 0.2;
  std::vector<std::string> input_columns{};
  std::vector<std::string> ignored_columns{};
  std::vector<int> picture_shape{};  // Channels, height and width.

  std::shared_ptr<const DataRecord> record{};  // Of a run. It is not a setting.

  bool are_sequences = false;       // It follows data.kind.
  bool unlabelled_as_zero = false;  // Steps with no label count as class 0.
  AudioSettings audio{};
};

enum class Split : std::uint8_t { kTrain, kTest };

[[nodiscard]] constexpr std::string_view name_of(Split split) {
  return split == Split::kTrain ? "train" : "test";
}

}  // namespace neuristor
