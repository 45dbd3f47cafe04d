// Rows of small grey images, as one SVG.
#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

namespace neuristor {

struct PictureRow {
  std::string title;
  std::string unit;
  Eigen::MatrixXd images;  // A column for each, [y][x]. They share one scale.
};

// Titles and units are not escaped.
[[nodiscard]] std::string picture_svg(const std::vector<PictureRow>& rows, int image_width);

}  // namespace neuristor
