#include "model/data/shapes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace neuristor {
namespace {

constexpr int kSide = 32;
constexpr int kShapes = 4;

// x and y are from the centre, in pixels. Each shape has about 240 of them.
bool is_on(int shape, double x, double y) {
  const double across = std::abs(x);
  const double down = std::abs(y);
  // How far the point is inside the shape's outer edge.
  const std::array<double, kShapes> depths{
      12 - std::max(across, down),
      std::min(across, down) < 2 && std::max(across, down) < 15 ? 1.0 : -1.0,
      (16.5 - across - down) / std::numbers::sqrt2,
      std::min(14 - y, (y + 16 - (2 * across)) / std::sqrt(5))};
  return depths[shape] > 0 && depths[shape] < 3;
}

}  // namespace

Dataset shape_images(Split split, int samples) {
  constexpr double kCentre = (kSide - 1) / 2.0;
  Dataset images{.height = kSide, .width = kSide, .pixels = {}, .labels = {}};
  for (int image = 0; image < kShapes * (split == Split::kTrain ? 1 : 40); ++image) {
    images.labels.push_back(static_cast<std::uint8_t>(image % kShapes));
    for (int row = 0; row < kSide; ++row) {
      for (int column = 0; column < kSide; ++column) {
        images.pixels.push_back(is_on(image % kShapes, column - kCentre, row - kCentre) ? 255 : 0);
      }
    }
  }
  if (samples > 0) images.keep_first(samples);
  return images;
}

}  // namespace neuristor
