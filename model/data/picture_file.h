// PNG and JPEG.
#pragma once

#include <filesystem>
#include <vector>

namespace neuristor {

struct PictureShape {
  int channels = 1;  // Or 3: red, green and blue.
  int height = 0;
  int width = 0;

  auto operator<=>(const PictureShape&) const = default;
};

struct Picture {
  PictureShape shape;
  std::vector<float> values;  // [channel][row][column], from 0 to 255.

  // A new pixel is the mean of the area that it covers.
  [[nodiscard]] Picture reshaped(PictureShape wanted) const;
};

[[nodiscard]] bool has_picture_name(const std::filesystem::path& path);

// What is transparent is white. A picture with no colour in it has one channel, however it was
// saved. Up to 256 MiB and 2^26 pixels.
[[nodiscard]] Picture read_picture(const std::filesystem::path& path);

}  // namespace neuristor
