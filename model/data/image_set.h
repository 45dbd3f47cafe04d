// Labelled grey images in memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace neuristor {

struct Shift {
  int down = 0;
  int right = 0;
};

struct ImageSet {
  int height = 0;
  int width = 0;
  std::vector<std::uint8_t> pixels;  // [image][row][column]
  std::vector<std::uint8_t> labels;

  [[nodiscard]] int size() const { return static_cast<int>(labels.size()); }
  [[nodiscard]] int features() const { return height * width; }

  // One image as network inputs from 0 to 1. What a shift uncovers is 0.
  [[nodiscard]] std::vector<float> inputs(int image, Shift shift = {}) const;

  [[nodiscard]] ImageSet select(std::span<const int> images) const;

  // Drops all but the first `count` images, if there are more.
  void keep_first(int count);

  // Tells one set from another.
  [[nodiscard]] std::uint32_t checksum() const;
};

struct TrainingSplit {
  ImageSet training;
  ImageSet validation;
};

// Holds a random part out. It is the same part for every seed, so that runs can be compared.
[[nodiscard]] TrainingSplit hold_out(const ImageSet& images, double validation_fraction);

}  // namespace neuristor
