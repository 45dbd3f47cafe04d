#include "model/export/picture.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace neuristor {
namespace {

constexpr int kGreys = 16;
constexpr int kImagePx = 128;
constexpr int kGapPx = 12;
constexpr int kTextPx = 24;

// One path for each grey, so that a pixel takes few bytes.
std::string pixel_paths(const Eigen::VectorXd& shades, int width) {
  std::array<std::string, kGreys> paths;
  for (int pixel = 0; pixel < shades.size(); ++pixel) {
    paths[std::lround(shades[pixel] * (kGreys - 1))] +=
        fmt::format("M{} {}.5h1", pixel % width, pixel / width);
  }
  std::string svg;
  for (int grey = 1; grey < kGreys; ++grey) {
    if (paths[grey].empty()) continue;
    svg +=
        fmt::format(R"(<path stroke="#{0:x}{0:x}{0:x}" d="{1}"/>)", kGreys - 1 - grey, paths[grey]);
  }
  return svg;
}

}  // namespace

std::string picture_svg(const std::vector<PictureRow>& rows, int image_width) {
  constexpr Eigen::Index kFewestColumns = 4;  // Room for the titles.
  const double px_per_pixel = static_cast<double>(kImagePx) / image_width;
  const Eigen::Index columns = rows[0].images.cols();
  const Eigen::Index image_height = rows[0].images.rows() / image_width;
  const double height_px = static_cast<double>(image_height) * px_per_pixel;
  const auto left_px = [](Eigen::Index column) { return kGapPx + (column * (kImagePx + kGapPx)); };
  std::string body;
  for (Eigen::Index column = 0; column < columns; ++column) {
    body += fmt::format(R"(<text x="{}" y="20" font-weight="bold">class {}</text>)",
                        left_px(column), column);
  }
  double top_px = kTextPx;
  for (const auto& [title, unit, images] : rows) {
    const double lowest = images.minCoeff();
    const double span = images.maxCoeff() - lowest;
    top_px += kTextPx;
    body += fmt::format("\n<text x=\"{}\" y=\"{}\">{}: white {:.4g}, black {:.4g} {}</text>\n",
                        kGapPx, top_px - 6, title, lowest, lowest + span, unit);
    for (Eigen::Index column = 0; column < columns; ++column) {
      const Eigen::VectorXd shades = (images.col(column).array() - lowest) / (span > 0 ? span : 1);
      body += fmt::format(
          "<g transform=\"translate({0} {1}) scale({2})\">{3}</g><rect x=\"{0}\" y=\"{1}\" "
          "width=\"{4}\" height=\"{5}\" fill=\"none\" stroke=\"#888\"/>\n",
          left_px(column), top_px, px_per_pixel, pixel_paths(shades, image_width), kImagePx,
          height_px);
    }
    top_px += height_px + kGapPx;
  }
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" "
      "font-family=\"sans-serif\" font-size=\"13\" shape-rendering=\"crispEdges\">\n<rect "
      "width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{2}</svg>\n",
      left_px(std::max(columns, kFewestColumns)), top_px, body);
}

}  // namespace neuristor
