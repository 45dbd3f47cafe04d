// The text files that give recordings their classes and their split, as people save them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/events/file_listing.h"

namespace neuristor {

inline constexpr int kMostLabel = 255;

// From start_us up to, but without, end_us, on the recording's clock.
struct Window {
  std::int64_t start_us = 0;
  std::int64_t end_us = 0;

  [[nodiscard]] bool holds(std::int64_t t_us) const { return t_us >= start_us && t_us < end_us; }
};

struct LabelledWindow {
  int label = 0;
  Window window;
};

// DVS128 Gesture's class, start and end. Its classes count from 1, and labels from 0.
[[nodiscard]] std::vector<LabelledWindow> parse_gesture_labels(const TextFile& file);

struct ListedRecording {
  std::string stem;   // Its file's name, in lower case and without the extension.
  std::string place;  // "LIST:LINE", for messages.
  int label = 0;
};

// DVS128 Gesture's list of file names. It has no labels.
[[nodiscard]] std::vector<ListedRecording> parse_trial_list(const TextFile& file);

// SLAYER's rows of an index and a label.
[[nodiscard]] std::vector<ListedRecording> parse_index_list(const TextFile& file);

}  // namespace neuristor
